-- How the cost of a study grows: hasten run growth.lua. Each row changes one thing in a Weibull step-stress cell.
local function microseconds(size, method, reps)
  local units, causes, steps = size.units or 200, size.causes or 2, size.steps or 2
  local at, truth, age, time = {}, {shape = 2}, 0, 0
  for step = 1, steps - 1 do -- 80% of the units fail, as many in each step
    local next_age = math.sqrt(-math.log(1 - 0.8 * step / steps))
    time, age = time + (next_age - age) * 0.8 ^ (step - 1), next_age
    at[step], truth[steps == 2 and "tamper" or "tamper" .. step] = time, 0.8
  end
  for cause = 1, causes do truth[causes == 1 and "rate" or "rate_" .. cause] = 1 / causes end
  local cell = {
    model = likelihood.model{
      family = dist.weibull_rate, causes = causes > 1 and causes or nil, stress = steps > 1 and stress.trv{at = at} or nil,
      shared = causes > 1 and {"shape", steps > 1 and "tamper" or nil} or nil,
    },
    truth = truth, plan = {units = units, censor = censor.type2{failures = 0.8 * units}},
    methods = {method = method}, reps = math.ceil(reps), seed = 1,
  }
  local least = math.huge
  for _ = 1, 3 do -- the first run compiles the model
    local began = os.clock()
    study.run(cell)
    least = math.min(least, os.clock() - began)
  end
  return 1e6 * least / cell.reps
end

local mle = study.mle{}
local bayes = study.bayes{priors = dist.gamma{shape = 2, rate = 2}, iterations = 3500, burn = 500}
local function row(name, value, fit, sampler) print(("| %s | %d | %.1f | %.0f |"):format(name, value, fit, sampler)) end
print("| Varied | Value | Fit, µs | Sampler, µs |\n|---|--:|--:|--:|")
for _, units in ipairs{20, 200, 2000, 20000} do
  row("units", units, microseconds({units = units}, mle, 4e6 / (units + 100)), microseconds({units = units}, bayes, 3e4 / units))
end
for _, name in ipairs{"causes", "steps"} do
  for _, value in ipairs{1, 2, 4, 8} do
    row(name, value, microseconds({[name] = value}, mle, 2e4 / value), microseconds({[name] = value}, bayes, 200 / value))
  end
end
for _, reps in ipairs{10, 100, 1000} do row("replications", reps, microseconds({}, mle, reps), microseconds({}, bayes, reps)) end
print(("| replications | 100000 | %.1f | |"):format(microseconds({}, mle, 1e5)))
