-- Studies of built-in methods. With r failures of an exponential life, rate / estimate is gamma(r, r),
-- so the bias is rate / (r - 1) and the MSE is rate^2 (r + 2) / ((r - 1)(r - 2)).
local check = require "check"

local exponential = likelihood.model{family = dist.exponential}
local function plan(units, failures) return {units = units, censor = censor.type2{failures = failures}} end
local function run(options)
  for name, value in pairs{model = exponential, truth = {rate = 2}, plan = plan(12, 8), reps = 50, seed = 1} do
    if options[name] == nil then options[name] = value end
  end
  return study.run(options)
end
local function agrees(summary, measure, want)
  check.within(summary[measure], want, 4 * summary[measure .. "_mcse"], measure)
end

check.case("bias, MSE, length and coverage match the exact ones", function()
  local results = run{grid = {r = {8, 12}}, reps = 10000, setup = function(cell) return {plan = plan(12, cell.r)} end,
    methods = {mle = study.mle{interval = {"wald", "log"}, level = 0.9}}}
  for _, r in ipairs{8, 12} do
    local wald, log = results:summary{r = r, method = "mle.wald"}, results:summary{r = r, method = "mle.log"}
    local half, ratio = 1.644853627 / math.sqrt(r), dist.gamma{shape = r, rate = r}
    agrees(wald, "bias", 2 / (r - 1))
    agrees(wald, "mse", 4 * (r + 2) / ((r - 1) * (r - 2)))
    agrees(wald, "length", 2 * half * 2 * r / (r - 1))
    agrees(wald, "coverage", ratio:cdf(1 + half) - ratio:cdf(1 - half))
    agrees(log, "coverage", ratio:cdf(math.exp(half)) - ratio:cdf(math.exp(-half)))
    check.equal({log.n, log.failed, log.intervals, log.bias}, {10000, 0, 10000, wald.bias})
  end
end)

check.case("a replication is the fit of its sample", function()
  local model = likelihood.model{family = dist.weibull}
  local replay = run{model = model, truth = {shape = 2, scale = 50}, methods = {
    profile = study.mle{interval = "profile"}, bare = study.mle{interval = "none"},
    lognormal = study.mle{model = likelihood.model{family = dist.lognormal}},
  }}:replay{rep = 17}
  local fit = model:fit(replay.data)
  check.near(replay.estimates.profile.shape, fit:interval{method = "profile"}.shape, 1e-4)
  check.near(replay.estimates.bare.scale.estimate, fit.estimate.scale, 1e-6)
  check.equal(replay.estimates.bare.scale.lower, nil)
  check.near(replay.estimates.lognormal.mu.estimate, likelihood.model{family = dist.lognormal}:fit(replay.data).estimate.mu, 1e-6)
end)

check.case("another model is compared with the truth of the same names", function()
  local results = run{
    model = likelihood.model{family = dist.weibull, causes = 2, shared = {"shape"}}, truth = {shape = 2, scale = 10}, plan = plan(60, 60),
    methods = {free = study.mle{model = likelihood.model{family = dist.weibull, causes = 2}},
      other = study.mle{model = likelihood.model{family = dist.lognormal}}},
  }
  check.equal(results:summary{method = "free", parameter = "shape_2"}.truth, 2)
  local mu = results:summary{method = "other", parameter = "mu"}
  check.equal({mu.n, mu.truth, mu.bias, mu.coverage}, {50})
end)

check.case("a note says when only the name of a parameter is the same", function()
  local function fitting(family)
    return tostring(run{model = likelihood.model{family = dist.weibull, fixed = {scale = 1}}, truth = {shape = 2},
      methods = {own = study.mle{}, other = study.mle{model = likelihood.model{family = family}}}})
  end
  check.contains(fitting(dist.gamma), "may mean something else: shape by other.")
  check.equal(fitting(dist.weibull):find("another family"), nil)
  check.equal(fitting(dist.lognormal):find("another family"), nil)
end)

check.case("samples without a maximum are counted, or redrawn", function()
  local short = {units = 2, censor = censor.type1{time = 0.25}} -- no unit fails with chance exp(-1)
  local results
  check.warns("results:failures()", function() results = run{plan = short, reps = 2000} end)
  check.within(results.failed / 2000, math.exp(-1), 0.04)
  check.equal(results:summary{}.n, 2000 - results.failed)
  check.contains(results, "no unit failed")
  local first = results:failures():rows()[1]
  check.equal(results:replay{rep = first.rep}.errors.mle, first.message)
  local redrawn = run{plan = short, reps = 2000, redraw = "empty"}
  check.equal(redrawn.failed, 0)
  check.within(redrawn.redraws / 2000, 1 / (math.exp(1) - 1), 0.08)
  check.contains(redrawn, "Redrawn: " .. redrawn.redraws)
  check.warnings(function() results = run{plan = {units = 1, censor = censor.type1{time = 1e-12}}, redraw = "empty", reps = 2} end)
  check.contains(results, "1000 samples in a row")
end)

check.case("grids of any values", function()
  local function cell(c) return {plan = {units = c.size.n, censor = c.scheme}, truth = {rate = c.truth}} end
  local schemes = {full = censor.none(), cut = censor.type2{failures = 5}}
  local results = run{grid = {size = {{n = 10, k = 1}, {n = 20, name = "large"}}, scheme = schemes, truth = {0.1 * 3}}, setup = cell}
  local table = results:table{measures = "bias", mcse = false}
  check.equal(table:column("size"), {"{n = 10, k = 1}", "{n = 10, k = 1}", "large", "large"})
  check.equal(table:column("scheme"), {"full", "cut", "full", "cut"})
  check.equal(table:column("cell_truth")[1], 0.1 * 3)
  local want = results:summary{size = {k = 1, n = 10}, scheme = "cut", truth = 0.3}
  check.equal(want.bias, table:column("bias")[2])
  -- The same cell, reached another way, has the same stream.
  check.equal(run{grid = {{truth = 0.1 * 3, scheme = censor.type2{failures = 5}, size = {k = 1, n = 10}}}, setup = cell}:summary{}, want)
end)

check.case("families in a grid are shown by name", function()
  local results = run{grid = {family = {dist.weibull, dist.loglogistic}}, truth = {shape = 2, scale = 1},
    setup = function(cell) return {model = likelihood.model{family = cell.family}} end}
  check.equal(results:summary{family = "loglogistic", parameter = "scale"}, results:summary{family = dist.loglogistic, parameter = "scale"})
end)

check.case("pivots and raw replications hold the summary's numbers", function()
  local results = run{grid = {n = {10, 20, 30}}, setup = function(cell) return {plan = plan(cell.n, 8)} end,
    methods = {a = study.mle{}, b = study.mle{interval = "none"}}}
  local summary = results:summary{n = 20, method = "a"}
  local pivot = results:pivot{measures = {"mse", "coverage"}, where = {n = {20, 30}}}
  check.equal(pivot:format("csv"):match("[^\r\n]*"), "n,parameter,a mse,a coverage,b mse")
  check.equal(pivot:column("a mse")[1], summary.mse)
  check.equal(#results:pivot{rows = "method", columns = "n", measures = "bias"}:rows(), 2)
  local path, sum, lines = check.scratch("raw.csv"), 0, 0
  results:replications():write(path)
  for line in io.lines(path) do
    sum, lines = sum + tonumber(line:match("^20,%d+,a,rate,2,([^,]*)") or 0), lines + 1
  end
  check.equal(lines, 1 + 3 * 50 * 2)
  check.near(sum / 50, summary.mean, 1e-13)
end)

check.case("a planned test is studied as it is", function()
  local model = likelihood.model{family = dist.exponential, stress = stress.trv{at = {1}}}
  local best = design.step_time{model = model, truth = {rate = 1, tamper = 0.5}, plan = {units = 60}, criterion = "D", from = 0.1, to = 3}
  local want = tostring(study.run{model = best.model, truth = best.truth, plan = best.plan, reps = 20, seed = 1})
  check.equal(tostring(study.run(best, {reps = 20, seed = 1})), want)
  check.equal(study.run{grid = {k = {1}}, setup = function() return best end, reps = 20}:summary{parameter = "tamper"}.truth, 0.5)
end)

check.case("an unseeded study says which seed repeats it", function()
  local results = study.run{model = exponential, truth = {rate = 2}, plan = plan(12, 8), reps = 50}
  check.equal(tostring(run{seed = results.seed}), tostring(results))
end)

check.case("mistakes are named", function()
  local function setup() return {} end
  for text, options in pairs{
    ["did you mean 'rate'"] = {truth = {rat = 1}},
    ["rate must be positive"] = {truth = {rate = -1}},
    ["methods is empty"] = {methods = {}},
    ["there is no grid"] = {setup = setup},
    ["nothing reads the grid"] = {grid = {n = {1, 2}}},
    ["grid.n is empty"] = {grid = {n = {}}, setup = setup},
    ["no value at position 2"] = {grid = {n = {1, nil, 3}}, setup = setup},
    ["the cell n = 1 twice"] = {grid = {n = {1, 1}}, setup = setup},
    ["other keys than the first"] = {grid = {{n = 1}, {r = 1}}, setup = setup},
    ["cannot be called 'method'"] = {grid = {method = {1}}, setup = setup},
    ["in the cell n = 5"] = {grid = {n = {9, 5}}, setup = function(cell) return {plan = plan(cell.n, 8)} end},
    ["did you mean 'plan'"] = {grid = {n = {1}}, setup = function() return {plans = 1} end},
  } do
    check.raises(text, function() run(options) end)
  end
  check.raises("needs model, truth and plan", function() study.run{model = exponential} end)
  local results = run{grid = {n = {1, 2}}, setup = setup}
  check.raises("say which n is meant: 1, 2", function() results:summary{} end)
  check.raises("choose from 1, 2", function() results:summary{n = 3} end)
  check.raises('choose from "rate"', function() results:summary{n = 1, parameter = "shape"} end)
  check.raises("no key 'm'", function() results:summary{m = 1} end)
  check.raises("only 50 replications", function() results:replay{n = 1, rep = 51} end)
end)
