local check = require "check"
local drawn = dofile "testdata/lib/drawn.lua"

-- For exponential lives, the determinant is proportional to p (1 - p), where p fail before the step.
local best = design.step_time{
  model = likelihood.model{family = dist.exponential, stress = stress.trv{at = {1}}},
  truth = {rate = 1, tamper = 0.5}, plan = {units = 10}, criterion = "D",
}
local function balance(tau) return math.exp(-tau) * (1 - math.exp(-tau)) end

check.case("the criterion and the best plan", function()
  local figure = best:plot()
  check.within(drawn(figure, {kind = "line"}).distance(function(tau) return -math.log(400 * balance(tau)) end), 0, 1e-6)
  check.near(drawn(figure, {label = "best plan"}), {x = {math.log(2)}, y = {-math.log(100)}}, 1e-3)
end)

check.case("the efficiency", function()
  local line = drawn(best:plot{kind = "efficiency", points = 9}, {kind = "line"})
  check.within(line.distance(function(tau) return math.sqrt(4 * balance(tau)) end), 0, 1e-6)
end)
