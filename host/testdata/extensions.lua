-- Where Hasten's Lua goes beyond Lua 5.1, or refuses what it would accept.
local check = require "check"

local function run(source) return assert(loadstring(source, "=case"))() end

check.case("goto continues a loop, and each pass has its own locals", function()
  check.equal(run [[
    local kept = {}
    for i = 1, 4 do
      local v = i * 10
      if i % 2 == 0 then goto continue end
      local w = v + 1
      kept[#kept + 1] = function() return v + w end
      ::continue::
    end
    return {kept[1](), kept[2](), #kept}]], {21, 61, 2})
end)

check.case("goto backwards makes new locals", function()
  check.equal(run [[
    local kept, i = {}, 1
    ::again::
    local v = i
    kept[i] = function() return v end
    i = i + 1
    if i <= 3 then goto again end
    return {kept[1](), kept[2](), kept[3]()}]], {1, 2, 3})
end)

check.case("goto out of loops leaves the outer locals attached", function()
  check.equal(run [[
    local n, get = 0
    local function add() n = n + 1 end
    for i = 1, 3 do for j = 1, 3 do
      local v = i * 10 + j
      get = function() return v end
      if j == 2 then goto done end
    end end
    ::done::
    local a, b, c, d, e, f, g, h, k, l = 0
    add()
    return {n, get()}]], {1, 12})
end)

check.case("source that cannot run is refused with its line", function()
  for source, message in pairs{
    ["\ngoto nowhere"] = "case:2: no visible label 'nowhere'",
    ["goto on; local x = 1; ::on:: print(x)"] = "jumps into the scope of local 'x'",
    ["::a:: ::a::"] = "already defined",
    ["x = 1\nbreak"] = "case:2: no loop to break",
    ["x = 'open\ny = 2"] = "case:1: unfinished string",
    ["if x then\ny = 1\n"] = "case:2: syntax error at the end",
    ["if a != b then end"] = "~=",
    ["x = 1e+ "] = "malformed number",
    ["x = \226\128\156a"] = "curly quote",
    ["return function() return ... end"] = "outside a vararg function",
    [("local a; "):rep(201)] = "at most 200 local variables",
    ["print(" .. ("1, "):rep(300) .. "1)"] = "too complex",
  } do
    check.contains(select(2, loadstring(source, "=case")), message)
  end
end)

check.case("a function may have more constants than an operand can name", function()
  local lines = {"local t, sum = {}, 0"}
  for i = 1, 400 do lines[#lines + 1] = ("t.k%d = %d.5; sum = sum + t.k%d - 0.5"):format(i, i, i) end
  check.equal(run(table.concat(lines, "\n") .. "\nfunction t:last() return self.k400 end; return {sum, t:last()}"), {80200, 400.5})
end)

check.case("what would exhaust memory is an error", function()
  check.raises("too far past the end", function() local t = {}; t[20240101] = 1; return t end)
  check.raises("too far past the end", function() rawset({}, 2e7, 1) end)
  check.raises("too far past the end", function() table.insert({}, 2e7, 1) end)
  check.raises("too large", function() return ("x"):rep(1e12) end)
  check.raises("too many results", function() return unpack({}, 1, 1e9) end)
  check.raises("stack overflow", function()
    local function grow(...) return 1 + grow(1, ...) end
    return grow(unpack({}, 1, 50000))
  end)
  check.raises("stack overflow", function() return tostring(setmetatable({}, {__tostring = tostring})) end)
  check.equal(({[1e9] = 1})[1e9], 1)
end)

check.case("habits from later versions work", function()
  check.equal({math.log(8, 2), math.log(1000, 10), math.log(1, 5)}, {3, 3, 0})
  check.equal(string.format("%s %s", nil, true), "nil true")
  check.equal({xpcall(math.max, print, 1, 2)}, {true, 2})
  check.equal(load("return 5")(), 5)
  check.raises("cannot be written as an integer", function() return ("%d"):format(1 / 0) end)
end)

check.case("sorting is stable, and pairs follows insertion", function()
  local rows, order = {}, {}
  for i = 1, 100 do rows[i] = {key = i % 2, i = i} end
  table.sort(rows, function(a, b) return a.key < b.key end)
  for i = 1, 50 do check.equal(rows[i].i, 2 * i) end
  for key in pairs{z = 1, "first", a = 1, m = 1} do order[#order + 1] = key end
  check.equal(order, {1, "z", "a", "m"})
end)

check.case("math.random draws from the script's stream", function()
  math.randomseed(5)
  local first, second = math.random(), random.uniform()
  math.randomseed(5)
  check.equal({random.uniform(), math.random()}, {first, second})
end)

check.case("errors advise", function()
  check.raises("did you mean 'likelihood'", function() return run "return likelyhood.model{}" end)
  check.raises("use ipairs(t) or pairs(t)", function() return run "for x in {1} do end" end)
  check.raises("across pcall", function() assert(coroutine.wrap(function() return pcall(coroutine.yield) end)()) end)
end)

check.case("every loader mends its source", function()
  local path = check.scratch("swap.lua")
  local file = assert(io.open(path, "w"))
  file:write("\239\187\191#!/usr/bin/env hasten\r\nlocal a, b = 1, 2; a, b = b, a; return a * 10 + b\r\n")
  file:close()
  package.path = path:gsub("swap", "?")
  check.equal({dofile(path), loadfile(path)(), (require "swap")}, {21, 21, 21})
end)
