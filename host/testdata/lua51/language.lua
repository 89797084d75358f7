-- Programs that gopher-lua's own compiler or protected call gets wrong, and their neighbours.
require "cases" [==[
local a, b = 1, 2; a, b = b, a; return a, b
local a, b, c = 1, 2, 3; a, b, c = c, a, b; return a, b, c
local t, y = {}, 5; G, t.a = 7, y; return G, t.a
local i, t = 1, {}; i, t[i] = 2, 20; return i, t[1], t[2]
local i, t = 1, {}; t[i], i = 20, 2; return i, t[1], t[2]
local a; a, a = 1, 2; return a
local a, b = 1; a, b = 3, 4, error("evaluated", 0)
local fit, ok = {converged = false}, true; ok = fit.converged and 1 < 2; return ok
local t, x = {a = 1}, 5; x = (t.a or t.b) and x; return x
local x = 5; x = {x}; return x[1]
local function f(a, b) b, a = math.abs(b), math.abs(a); return a, b end; return f(-1, -2)
local function f(a) local b = 2; a = math.max(b, a); return a, b end; return f(1)
local function f(...) local a, b = 1, 2; a = ...; return a, b end; return f(9)
local s, c = "x", "y"; return "a" .. (s or c .. "b"), "a" .. (nil or c .. "b")
local n = 0; for i = 1, 3 do if i > 1 then while false do end end; while n < i do n = n + 1 end end; return n
=#{120, 340, 560, censor = math.log(1000)}
local t = {<50 items> unit = tostring(7), z = {}}; return t[1], #t
local t = {<50 items> math.abs(-51)}; return t[1], t[51]
local t = {<26000 items> unpack{1, 2}}; return #t, t[25551], t[26002]
=({[1] = "key", "item"})[1], ({"item", [1] = "key"})[1]
local n = 0; local function inc() n = n + 1 end; pcall(error); inc(); inc(); return n
local n = 0; local function inc() n = n + 1 end; pcall(function() pcall(type, 1); error("x") end); inc(); return n
local g; xpcall(function() local v = 42; g = function() return v end; error("x") end, tostring); local a, b, c = 1, 2, 3; return g()
local g; for i = 1, 3 do do local v = i * 10; g = function() return v end; break end end; local a, b, c, d, e, f = 1; return g()
local fs, i = {}, 0; repeat i = i + 1; local v = i; fs[i] = function() return v end until v == 3; return fs[1](), fs[3]()
local fs = {}; for i = 1, 3 do fs[i] = function() i = i + 10; return i end end; return fs[1](), fs[1](), fs[2]()
do local a, b, c, d = 1, 2, 3, 4 end; local n = 0; for k in next, {10, 20, 30} do n = n + 1 end; return n
local f = 1; do local f = function() return f end; return f() end
local function f(...) return arg.n, arg[2] end; return f(5, 6)
local function f(...) return select("#", ...), (...) end; return f(nil, nil)
local function f(n) if n == 0 then return 0 end; return 1 + f(n - 1) end; return f(10000)
local function f(n) if n == 0 then return "done" end; return f(n - 1) end; return f(100000)
local function f(n) if n > 0 then return (select(2, pcall(f, n - 1))) end; return "deep" end; return f(50)
local function f() return 1 + f() end; return (select(2, pcall(f)):match("^case:1: stack overflow"))
local function f() return 1 + f() end; return xpcall(f, function() return "handled" end)
local t = setmetatable({}, {}); getmetatable(t).__index = function(_, k) return t[k + 1] end; return (pcall(function() return t[1] end))
local t = setmetatable({}, {__call = function(self, a) return a, 2 end}); local function f() return t(1) end; return f()
=0010, 0x10, 1e999, -1e999, 1e15, 1e14 - 1, 2^53, 0.1 + 0.2, 1 / 3, 1e-5, 123456789012345678, 100 / 3 * 3
=1 / 3 .. "", "" .. 0.1 + 0.2, 1 .. 2, 1e15 .. "|" .. 2^63 .. "|" .. 1e100 .. "|" .. 1 / 0, 1e6 .. ""
local t = setmetatable({}, {__concat = function(a, b) return type(a) .. type(b) end}); return 1 .. t, t .. 1, 1 / 3 .. "|" .. t .. 2
="010" + 1, "0x10" * 1, " 5 " - "1e1", -"08", "7" % "4", "2" ^ 3, "9" / 2
local t = setmetatable({}, {__add = function(a, b) return type(a) end}); return "1" + t, t + "1"
=5 % 3, -5 % 3, 5 % -3, 5.5 % 2, 2 ^ -1, -2 ^ 2, not 1 == 2
local function f() error("bad", 2) end<NL>local function g()<NL>f()<NL>end<NL>g()
error("bad", 0)
error(7)
error({})
error()
error("100%d")
assert(false, "100%s")
=nowhere.field
=nowhere()
local t = {}; return t.a.b
local t = {}; t.a.b = 1
local t = {}; t:go()
local t; (function() return t.x end)()
local x; return x + 1
local x, s = 1, "a"; return x * s
local t = {}; return -t
local t = {}; return "a" .. t.name .. "b"
local n = 5; return #n
=1 < "2"
=pcall(nil)
local co = coroutine.wrap(function(...) local a, b = coroutine.yield(...); return a, b end); return co(1), co()
local co = coroutine.wrap(function() return coroutine.yield(1) end); return co(), co(2, 3)
local co = coroutine.create(function() end); return coroutine.resume(co), coroutine.status(co), coroutine.resume(co)
local g; local co = coroutine.create(function() local v = 4; g = function() return v end; error("x") end); coroutine.resume(co); return g()
local n = 0; coroutine.wrap(function() local function inc() n = n + 1 end; pcall(error); inc() end)(); return n
=coroutine.resume(coroutine.create(function() local t; return t.x end))
=pcall(coroutine.wrap(function() error({}) end)), coroutine.running()
=coroutine.wrap(function() return (pcall(coroutine.yield)) end)()
local a; a = coroutine.create(function() return coroutine.wrap(function() return coroutine.status(a) end)() end); return coroutine.resume(a)
local function f() return coroutine.wrap(f)() end; return (pcall(f))
local function f() return x end; setfenv(f, {x = 3}); return f(), getfenv(f).x, getfenv() == _G
]==]
