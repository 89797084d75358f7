-- luacheck: read globals toy
local check = require "check"

check.case("defaults", function()
  check.equal(toy.echo(2),
    {x = 4, label = "none", level = 0.95, given = false, method = "wald", reps = 0, quiet = true, shared = {}, plan = {}})
end)

check.case("every option", function()
  check.equal(toy.echo({1, math.huge}, "a", {level = 0.5, method = "profile", reps = 1e3, quiet = false, shared = "b", plan = {units = 2}}),
    {x = {2, math.huge}, label = "a", level = 0.5, given = true, method = "profile",
      reps = 1000, quiet = false, shared = {"b"}, plan = {2}})
  check.equal(toy.echo(1, nil, {plan = {{units = 2}, {units = 3, shape = toy.square()}}}).plan, {2, 3})
end)

check.case("an optional argument can be left out before the options", function()
  check.equal(toy.echo(1, {level = 0.5}).level, 0.5)
  check.equal(toy.echo(1, {level = 0.5}, nil).label, "none")
  check.equal(toy.square{}:area(), 9)
end)

check.case("other options keep the script's order", function()
  local keys, values = toy.others{z = 1, seed = 3, a = 2}
  check.equal(keys, {"z", "a"})
  check.equal(values, {a = 2, z = 1})
end)

check.case("an error starts with the line and the function", function()
  local line, problem = debug.getinfo(1, "l").currentline, select(2, pcall(function() toy.echo("3") end))
  check.equal(problem:match("arguments%.lua:.*"),
    "arguments.lua:" .. line .. [[: toy.echo: argument 'x' must be a number, or a list of them, got the string "3"]])
end)

for want, options in pairs{
  ["unknown option 'levle'; did you mean 'level'?"] = {levle = 0.5},
  ["unknown option 'Method'; did you mean 'method'?"] = {Method = "wald"},
  ["unknown option 'colour'; choose from level, method, reps, quiet, shared and plan"] = {colour = 1},
  ["option 'level' must be a number strictly between 0 and 1, got 95"] = {level = 95},
  ["option 'level' must be a number strictly between 0 and 1, got nan"] = {level = 0 / 0},
  [ [[must be "wald" or "profile", got the string "prof"; did you mean 'profile'?]] ] = {method = "prof"},
  ["option 'reps' must be a whole number from 1 to 100000000, got 2.5"] = {reps = 2.5},
  ["got 1e+300"] = {reps = 1e300},
  ["option 'quiet' must be true or false, got 0"] = {quiet = 0},
  ["option 'shared[2]' must be a string, got nil"] = {shared = {"a", nil, "c"}},
  ["got a table with the field 'b'"] = {shared = {"a", b = true}},
  ["0.5 has no name; write {level = ..., method = ..., reps = ...}"] = {0.5},
  ["option 'plan.units' is missing"] = {plan = {shape = toy.square()}},
  ["option 'plan[2]': unknown option 'unit'; did you mean 'units'?"] = {plan = {{units = 1}, {unit = 1}}},
  ["option 'plan[1].shape' must be a toy.Shape (from toy.square), got a toy.Mint"] = {plan = {{units = 1, shape = toy.mint}}},
  ["option 'plan': thirteen is unlucky"] = {plan = {units = 13}},
  ["option 'plan' must be a table {units, shape}, or a list of them, got a function"] = {plan = print},
} do
  check.case(want, function() check.raises(want, function() toy.echo(1, options) end) end)
end

check.case("the shape of a call", function()
  check.raises("argument 'x' is missing", function() toy.echo() end)
  check.raises("argument 'x[2]' must be a number, got true", function() toy.echo{1, true} end)
  check.raises("options go by name in braces, as in toy.echo(x, [label], {level = ..., ", function() toy.echo(1, "a", 0.9) end)
  check.raises("must be a list of finite numbers, got 3", function() stats.mean(3) end)
  check.raises("too many arguments (4)", function() toy.echo(1, "a", {}, 2) end)
  check.raises("too many arguments (1); the call is toy.square()", function() toy.square(1) end)
  check.raises("argument 'keys[2]' must be", function() random.stream(1, 2, "three") end)
  check.raises("option 'n' must be a finite number", function() toy.others{n = "a"} end)
end)

check.case("callbacks", function()
  check.equal(toy.apply(function(p) return {units = p.n} end), 4)
  check.equal(coroutine.wrap(function() return toy.apply(function() return {units = 2} end) end)(), 2)
  check.raises("the result of fn must be a table {units, shape}, got nil", function() toy.apply(function() end) end)
  check.raises("in the result of fn, field 'units' must be", function() toy.apply(function() return {units = 0} end) end)
  check.raises("50% done", function() toy.apply(function() error("50% done") end) end)
end)
