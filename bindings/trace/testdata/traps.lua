-- Ways in which a symbol could pass for a number and give another answer.
local check = require "check"

local function model(loglik) return likelihood.custom{parameters = {"x", "y"}, bounds = {y = {-math.huge, math.huge}}, loglik = loglik} end

local function agrees(fn)
  local m = model(fn)
  for _, x in ipairs{0.5, 1, 2, 7} do
    for _, y in ipairs{-1, 0, 2} do check.near(m:loglik(nil, {x = x, y = y}), fn{x = x, y = y}, 1e-14) end
  end
end

local function sign(x) return x > 0 and 1 or x < 0 and -1 or 0 end
local exp = math.exp

for name, fn in pairs{
  ["a function kept earlier"] = function(p) return exp(p.y) + math.max(p.x, 1, p.y) + math.log(p.x, 2) end,
  ["equality"] = function(p) return (p.x == 2 and 10 or p.x) + (p.x ~= p.y and 100 or 0) end,
  ["order, with ties"] = function(p) return (p.x < p.y and 1 or 0) + (1 <= p.x and 2 or 0) + (p.y >= 0 and 4 or 0) end,
  ["a comparison in another function"] = function(p) return sign(p.y) * p.x end,
  ["a comparison in a coroutine"] = function(p) return coroutine.wrap(function() return sign(p.y) * p.x end)() end,
  ["a comparison that the bounds settle"] = function(p) assert(p.x > 0 and p.y < math.huge and p.y ~= nil) return p.x end,
  ["a truth value"] = function(p) return p.y and p.x or 5 end,
} do
  check.case(name .. " is traced", function() check.equal(check.warnings(function() agrees(fn) end), "") end)
end

local special = {[7] = 100}
for reason, fn in pairs{
  ["a table is indexed"] = function(p) return special[p.x] or p.y end,
  ["for statement"] = function(p) local sum = 0 for i = 1, p.x do sum = sum + i end return sum end,
  ["more than 64 ways"] = function(p) local x = p.x while x > 1 do x = x / 2 end return x end,
  ["turned into text"] = function(p) return tostring(p.x) == "7" and 1 or 0 end,
  ["treats symbols and numbers differently"] = function(p) return tonumber(p.x) or 0 end,
  ["math.floor"] = function(p) local ok, x = pcall(math.floor, p.x) return ok and x or 1 end,
  ["operator %"] = function(p) return p.x % 2 end,
} do
  check.case(reason .. " is interpreted", function() check.warns(reason, function() agrees(fn) end) end)
end

check.case("writes to outside variables", function()
  local calls = 0
  check.equal(model(function(p) calls = calls + 1 return p.x end):loglik(nil, {x = 3, y = 0}), 3)
  check.equal(calls, 0)
  check.raises("changes a variable outside itself", function() model(function(p) calls = calls + p.x return calls end):fit() end)
end)

check.case("an error far from the start is not lost", function()
  local function fragile(p)
    if p.x > 3 then error("too large") end
    return math.log(p.x) - p.x / 10 - p.y ^ 2
  end
  local line = "traps.lua:" .. debug.getinfo(fragile, "S").linedefined + 1 .. ": too large"
  check.warnings(function()
    check.raises(line, function() model(fragile):fit() end)
    local results = study.run{
      model = likelihood.model{family = dist.exponential}, truth = {rate = 1}, plan = {units = 3, censor = censor.none()},
      methods = {mle = study.mle{model = model(fragile)}}, reps = 2, seed = 1,
    }
    check.contains(tostring(results:failures()), line)
  end)
end)

check.case("an interpreted family on several workers", function()
  local slow
  check.warns("cannot be traced", function()
    slow = dist.define{parameters = "rate", cumhazard = function(t, p) return p.rate * t + 0 * math.floor(t) end}
  end)
  local step = stress.trv{at = {0.5}}
  local results = study.run{
    model = likelihood.model{family = slow, stress = step}, truth = {rate = 1, tamper = 0.5},
    plan = {units = 20, censor = censor.none()}, reps = 10, seed = 1,
    methods = {slow = study.mle{}, built_in = study.mle{model = likelihood.model{family = dist.exponential, stress = step}}},
  }
  local function length(method) return results:summary{method = method, parameter = "tamper"}.length end
  check.near(length("slow"), length("built_in"), 1e-4) -- a study stops its searches at that
end)
