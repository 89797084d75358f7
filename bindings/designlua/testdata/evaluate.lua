local check = require "check"

local exponential = likelihood.model{family = dist.exponential}
local function with(options, changes)
  local all = {}
  for name, value in pairs(options) do all[name] = value end
  for name, value in pairs(changes) do all[name] = value end
  return all
end

-- Twenty failures give the information 20 / rate^2, however they come.
local test = {model = exponential, truth = {rate = 2}, plan = {units = 30, censor = censor.type2{failures = 20}}}

check.case("each criterion has its closed form", function()
  check.near(design.information(test).rate.rate, 5, 1e-10)
  check.near(design.evaluate(with(test, {criterion = "D"})), -math.log(5), 1e-10)
  check.near(design.evaluate(with(test, {criterion = "A"})), 0.2, 1e-10)
  check.near(design.evaluate(with(test, {criterion = "svc"})), math.sqrt(1 / 20), 1e-10)
  local function mean(p, model) return model:distribution(p):mean() end
  check.near(design.evaluate(with(test, {criterion = mean})), 0.25 / 20, 1e-8)
end)

check.case("assess says what to expect", function()
  local plan, duration = design.assess(with(test, {cost = {fixed = 7, unit = 2, failure = 1, time = 10}})), 0
  for alive = 11, 30 do duration = duration + 0.5 / alive end
  check.near({plan.units, plan.failures, plan.duration, plan.cost}, {30, 20, duration, 87 + 10 * duration}, 1e-9)
  check.near({plan.se.rate, plan.information.rate.rate, plan.groups[1].steps[1]}, {math.sqrt(0.2), 5, 20}, 1e-9)
  check.near(design.assess(with(test, {cost = function(t) return t.units * t.failures end})).cost, 600, 1e-9)
  check.contains(tostring(plan), "expected duration")
  check.raises("nothing was varied", function() plan:curve() end)
end)

check.case("simulated information comes with its error", function()
  local timed = with(test, {plan = {units = 30, censor = censor.type1{time = 0.5}}})
  local information, mcse = design.information(with(timed, {method = "monte_carlo", seed = 1}))
  local p = 1 - math.exp(-1)
  check.near(mcse.rate.rate, math.sqrt(30 * p * (1 - p) / 2000) / 4, 0.35)
  check.within(information.rate.rate, 30 * p / 4, 4 * mcse.rate.rate)
  check.equal(select("#", design.information(timed)), 1)
end)

check.case("the simulated criterion is a median over fits", function()
  -- The estimate is 20 over a gamma variate, and its variance that squared over 20.
  local want = (20 / dist.gamma{shape = 20, rate = 2}:quantile(0.5))^2 / 20
  for _, criterion in ipairs{"A", function(p) return p.rate end} do
    local plan = design.assess(with(test, {criterion = criterion, method = "simulated", seed = 1}))
    check.within(plan.value, want, 4 * plan.mcse)
  end
end)

check.case("fits that fail are counted", function()
  local few = with(test, {criterion = "svc", method = "simulated", reps = 200, seed = 1})
  few.plan = {units = 2, censor = censor.type1{time = 0.5}}
  check.within(design.assess(few).failed, 200 * math.exp(-2), 20)
  check.warns("gave no estimate", function() design.evaluate(few) end)
  check.equal(design.assess(with(few, {redraw = "empty"})).failed, 0)
  few.plan.censor = censor.type1{time = 0.01}
  check.warns("flatters", function() design.assess(with(few, {redraw = "empty"})) end)
  check.raises("no reliable median", function() design.evaluate(few) end)
end)

check.case("a criterion is averaged over a prior or a posterior", function()
  local open = {model = exponential, plan = test.plan, criterion = "A"}
  check.near(design.evaluate(with(open, {prior = {{rate = 1}, {rate = 3}}})), 5 / 20, 1e-9)
  local plan = design.assess(with(open, {prior = {rate = dist.uniform{min = 1, max = 3}}}))
  check.near({plan.value, plan.truth.rate}, {13 / 3 / 20, 2}, 1e-4)
  local posterior = sampler.posterior(exponential, lifedata.new{time = {1, 2, 3, 4}}, {priors = "reciprocal", seed = 1})
  plan = design.assess(with(open, {prior = posterior, draws = 400}))
  check.within(plan.value, 4 * 5 / 100 / 20, 4 * plan.mcse)
  check.raises("did you mean 'rate'", function() design.evaluate(with(open, {prior = {{rat = 1}}})) end)
end)

check.case("a family written in Lua gives the built-in's plan", function()
  local own = dist.define{name = "own", parameters = {"shape", "scale"}, acts_on = "scale",
    cdf = function(t, p) return 1 - math.exp(-(t / p.scale)^p.shape) end}
  local function value(family)
    return design.evaluate{
      model = likelihood.model{family = family, stress = stress.ce{at = {5}}}, truth = {shape = 2, scale1 = 9, scale2 = 3},
      plan = {units = 20, censor = censor.progressive{removals = "spread", failures = 12}}, criterion = "D",
    }
  end
  check.near(value(own), value(dist.weibull), 1e-9)
end)

check.case("bad input is refused with advice", function()
  check.raises("'criterion' is missing", function() design.evaluate(test) end)
  check.raises("does not change", function() design.evaluate(with(test, {criterion = function() return 1 end})) end)
  check.raises("result of 'criterion'", function() design.evaluate(with(test, {criterion = function() end})) end)
  check.raises("method = \"simulated\"", function() design.evaluate(with(test, {criterion = "D", redraw = "empty"})) end)
  local model = likelihood.model{family = dist.exponential, stress = stress.power{column = "volts"}}
  local stressed = {model = model, truth = {intercept = 0, slope = 1}, criterion = "D", plan = {units = 9}}
  check.raises("add at = {volts", function() design.evaluate(stressed) end)
  stressed.plan.at = {volts = 2}
  check.raises("cannot tell intercept and slope apart", function() design.evaluate(stressed) end)
end)
