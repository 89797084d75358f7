-- Every other Lua test leans on these assertions, so each must be able to fail.
local check = require "check"
local nan, inf = 0 / 0, math.huge

local function fails(assertion, ...) assert(not pcall(assertion, ...), "the assertion passed") end

check.case("equal", function()
  check.equal({1, {a = false}}, {1, {a = false}})
  fails(check.equal, 1, "1")
  fails(check.equal, nil, false)
  fails(check.equal, nil, {})
  fails(check.equal, {1, 2}, {1})
  fails(check.equal, {1}, {1, 2})
  fails(check.equal, {a = {b = 1, c = 2}}, {a = {b = 1}})
end)

check.case("near and within", function()
  check.near({a = 100.9, b = inf, extra = 0}, {a = 100, b = inf}, 0.01)
  check.within(0.009, 0, 0.01)
  fails(check.near, 101.1, 100, 0.01)
  fails(check.near, nan, 1, 1)
  fails(check.near, 1, inf, 1)
  fails(check.near, nil, nil, 1)
  fails(check.near, {}, {a = 1}, 1)
  fails(check.near, {1, 2}, {1}, 1)
  fails(check.within, 0.011, 0, 0.01)
end)

check.case("text", function()
  check.raises("a.c", function() error("a.c") end)
  fails(check.raises, "a.c", function() error("abc") end)
  fails(check.raises, "", function() end)
  fails(check.contains, "abc", "d")
  fails(check.warns, "a", function() print "a" end)
  fails(check.output, function() error("inside") end)
  check.equal(check.output(function() print(1, 2) end), "1\t2\n")
end)
