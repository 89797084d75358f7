local check = require "check"

-- With a share q failing before the step, the variance of the log rate in use is (4/q + 1/(1-q)) / units.
local function steps(tau)
  local stepped = stress.ce{at = {tau}, levels = {1, 2}, relation = stress.linear{}}
  return likelihood.model{family = dist.exponential, stress = stepped}
end
local function variance(tau)
  local q = 1 - math.exp(-tau / math.exp(1))
  return (4 / q + 1 / (1 - q)) / 100
end
local best_tau = math.exp(1) * math.log(3)
local function question(options)
  options.truth, options.plan = {intercept = -2, slope = 1}, options.plan or {units = 100}
  options.criterion = function(p) return p.intercept end
  return options
end
local function search(setup, vary)
  return design.optimize(question{vary = vary or {tau = {-1, 10}}, setup = setup})
end
local best = design.step_time(question{model = steps(1)})

check.case("the best step time, its curve and efficiencies", function()
  check.near({best.best.tau, best.value}, {best_tau, 0.09}, 1e-5)
  check.equal(best.on_limit, {})
  for _, row in ipairs(best:curve{points = 5}:rows()) do
    check.near({row.value, row.efficiency}, {variance(row.tau), 0.09 / variance(row.tau)}, 1e-7)
  end
  check.near(best:efficiency{tau = 1}, 0.09 / variance(1), 1e-8)
  check.near(best:efficiency{model = steps(1), plan = {units = 200}}, 0.18 / variance(1), 1e-8)
  check.near(best:efficiency(design.assess(question{model = steps(1)})), 0.09 / variance(1), 1e-8)
  check.equal(best:efficiency{plan = {units = 100, censor = censor.type1{time = 1}}}, 0)
  check.raises("did you mean 'tau'", function() best:efficiency{tua = 1} end)
  check.contains(tostring(best:plot{points = 9}), "tau")
end)

check.case("grids and choices", function()
  check.equal(design.step_time(question{model = steps(1), from = 0.1, to = 4, by = 0.1}).best.tau, 3)
  check.equal(search(function(x) return {model = steps(x.tau)} end, {tau = design.choices{9, 2.5, 1}}).best.tau, 2.5)
end)

check.case("a limit, or a name that setup ignores, is reported", function()
  check.warns("tau lies on its upper limit, 2", function()
    check.equal(design.step_time(question{model = steps(1), to = 2}).on_limit, {"tau"})
  end)
  check.warns("other makes no difference", function()
    search(function(x) return {model = steps(x.tau)} end, {tau = {1, 5}, other = {0, 1}})
  end)
end)

check.case("impossible points are skipped, and mistakes are not", function()
  local found = search(function(x) return {model = steps(x.tau)} end)
  check.near(found.best.tau, best_tau, 1e-4)
  check.contains(tostring(found), "ruled out")
  check.warns("tau lies next to a value that is ruled out", function()
    local edge = search(function(x) return x.tau < 2 and {model = steps(x.tau)} end)
    check.near(edge.best.tau, 2, 1e-4)
    check.equal(edge.on_limit, {"tau"})
  end)
  check.near(search(function(x) return {model = steps(x.tau), plan = {units = x.tau < 8 and 100 or -1}} end).value, 0.09, 1e-8)
  for text, slip in pairs{
    ["arithmetic"] = function(x) return x.tua + 1 end,
    ["unknown option 'tim'"] = function() return censor.type1{tim = 1} end,
    ["unknown option 'modle'"] = function() return {modle = steps(1)} end,
    ["my own"] = function() error("my own") end,
    ["did you mean 'slope'"] = function() return {model = steps(1), truth = {intercept = 1, slop = 1}} end,
  } do
    check.raises(text, function() search(function(x) return x.tau > 8 and slip(x) or {model = steps(x.tau)} end) end)
  end
  check.raises("setup returned no table", function() search(function() end) end)
  check.raises("it says nothing about tamper", function()
    design.step_time{
      model = likelihood.model{family = dist.exponential, stress = stress.trv{at = {1}}}, truth = {rate = 1, tamper = 0.5},
      plan = {units = 9, censor = censor.type1{time = 1}}, criterion = "D", from = 2, to = 3,
    }
  end)
  check.raises("breaks min_failures = 60", function()
    design.step_time(question{model = steps(1), constraints = {min_failures = 60}})
  end)
end)

check.case("a result notices that its setup has changed", function()
  local units = 100
  local found = search(function(x) return {model = steps(x.tau), plan = {units = units}} end)
  units = 50
  check.raises("search again", function() found:curve() end)
end)

check.case("sensitivity", function()
  -- A planner who takes the first rate to be r steps at log(3) / r, and always believes in a variance of 0.09.
  local rows = design.sensitivity(best, {deviations = {0.1}, each = true}):rows()
  rows[3] = design.sensitivity(best, {deviations = -0.3}):rows()[1]
  rows[4] = design.sensitivity(best, {values = {slope = 2}}):rows()[1]
  for i, log_rate in ipairs{-1.2, -0.9, -0.7, 0} do
    local tau = math.log(3) / math.exp(log_rate)
    check.near({rows[i].tau, rows[i].actual, rows[i].efficiency}, {tau, variance(tau), 0.09 / variance(tau)}, 1e-4)
    check.within(rows[i].rsvc, 0, 1e-7)
  end
  check.equal({rows[1].wrong, rows[2].wrong, rows[3].wrong}, {"intercept", "slope", "all"})
  -- Every variance of an exponential rate is proportional to its square.
  local timed = design.optimize{
    vary = {failures = design.whole{from = 5, to = 30}}, criterion = "A", truth = {rate = 1},
    model = likelihood.model{family = dist.exponential}, cost = {failure = 1}, constraints = {max_cost = 20.5},
    setup = function(x) return {plan = {units = 30, censor = censor.type2{failures = x.failures}}} end,
  }
  check.near(design.sensitivity(timed, {deviations = 0.1}):rows()[1].rsvc, 0.21, 1e-8)
  check.raises("did you mean 'slope'", function() design.sensitivity(best, {parameters = "slop"}) end)
end)

check.case("sample size", function()
  check.equal(design.sample_size(question{model = best.model, se = 0.11}).best.units, math.ceil(9 / 0.11^2))
  local counted = {
    model = likelihood.model{family = dist.exponential}, truth = {rate = 1}, criterion = "svc", target = 0.13,
    plan = {units = 9, censor = censor.type2{failures = 3}},
  }
  check.raises("say how it grows", function() design.sample_size(counted) end)
  function counted.setup(x)
    return {plan = {units = x.units, censor = censor.type2{failures = math.floor(x.units / 3)}}}
  end
  check.equal(design.sample_size(counted).units, 180)
  counted.to = 100
  check.raises("precision is not reached", function() design.sample_size(counted) end)
  local cheapest = design.optimize(question{
    vary = {tau = {1, 9}, units = design.whole{from = 500, to = 1000}}, starts = 1,
    minimize = "units", constraints = {max_criterion = 0.0121},
    setup = function(x) return {model = steps(x.tau), plan = {units = x.units}} end,
  })
  check.equal(cheapest.units, math.ceil(9 / 0.0121))
end)

local bond = {
  model = likelihood.model{family = dist.weibull, stress = stress.arrhenius{column = "celsius", unit = "C"}},
  truth = {shape = 1.667, slope = 0.726}, units = 300, censor = censor.type1{time = 183}, use = 50, high = 120,
}
bond.truth.intercept = math.log(183) - math.log(-math.log(0.999)) / 1.667 - 0.726 * 11604.518 / 323.15

check.case("two and three levels for Meeker and Escobar's adhesive bond", function()
  local two, three = design.two_level(bond), design.three_level(bond)
  check.near({two.best.low, two.best.share, math.sqrt(two.value)}, {94.65, 0.7061, 0.37968}, 1e-3)
  check.equal({two.plan[1].units, two.plan[2].units, three.plan[2].units, three.units}, {212, 88, 60, 300})
  local function x(i) return 1 / (three.plan[i].at.celsius + 273.15) end
  check.near(x(2), (x(1) + x(3)) / 2, 1e-12)
  check.near(two:efficiency(three), two.value / three.value, 1e-8)
  local whole = design.optimize{
    vary = {units = design.allocation{units = 300, groups = 2}, low = {55, 115}}, model = bond.model, truth = bond.truth,
    criterion = function(p, model) return math.log(model:distribution(p, {at = 50}):quantile(0.1)) end,
    setup = function(v)
      return {plan = {
        {units = v.units[1], at = {celsius = v.low}, censor = bond.censor},
        {units = v.units[2], at = {celsius = 120}, censor = bond.censor},
      }}
    end,
  }
  check.equal(whole.best.units, {212, 88})
  check.raises("along", function() whole:curve() end)
  check.equal(whole:curve{along = "units[1]", points = 2}:column("units[1]"), {1, 299})
end)

check.case("constraints hold in whole units", function()
  bond.units, bond.constraints = 31, {min_failures = 10}
  local plan = design.two_level(bond)
  check.equal(plan.units, 31)
  assert(plan.groups[1].failures >= 10 and plan.groups[2].failures >= 10)
end)

check.case("a study takes the result as it is, and confirms its standard error", function()
  local direct = study.run(best, {reps = 1000, seed = 1}):summary{parameter = "intercept"}
  check.within(direct.mse, 0.09, 4 * direct.mse_mcse)
  local by_cell = study.run{grid = {k = {1}}, setup = function() return best end, reps = 20, seed = 1}
  check.equal(by_cell:summary{parameter = "slope"}.n, 20)
  check.equal(study.map{reps = 1, run = function() return best.units end}, {100})
  check.equal(study.map{reps = 1, run = function() return (pcall(best.curve, best)) end}, {false})
end)
