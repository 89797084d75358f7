-- Families as their papers write them, fitted from automatic starts.
local check = require "check"
local exp, log = math.exp, math.log

-- Each has its formula, the truth, and whether a change of the unit of time stays inside the family. Stress acts on b.
local families = {
  gompertz = {"hazard", function(t, p) return p.b * exp(p.a * t) end, {a = 1.1, b = 0.2}, true},
  chen = {"cdf", function(t, p) return 1 - exp(p.b * (1 - exp(t ^ p.a))) end, {a = 0.7, b = 0.3}},
  kumaraswamy_weibull = {"cdf", function(t, p)
    return 1 - (1 - (1 - exp(-(t / p.b) ^ p.k)) ^ p.a) ^ 0.3
  end, {a = 3, b = 0.5, k = 1.5}, true},
  marshall_olkin = {"sf", function(t, p)
    local s = exp(-(t / p.b) ^ p.k)
    return p.a * s / (1 - (1 - p.a) * s)
  end, {a = 4, b = 0.7, k = 1.3}, true},
  nadarajah_haghighi = {"sf", function(t, p) return exp(1 - (1 + p.b * t) ^ p.a) end, {a = 0.6, b = 2}, true},
  power_lindley = {"pdf", function(t, p)
    return p.a * p.b ^ 2 / (p.b + 1) * (1 + t ^ p.a) * t ^ (p.a - 1) * exp(-p.b * t ^ p.a)
  end, {a = 1.6, b = 1.2}},
  xgamma = {"pdf", function(t, p) return p.b ^ 2 / (1 + p.b) * (1 + p.b / 2 * t ^ 2) * exp(-p.b * t) end, {b = 1.5}},
  flexible_weibull = {"cumhazard", function(t, p) return exp(p.b * t - p.a / t) end, {a = 0.9, b = 0.4}, true},
  lognormal = {"cdf", function(t, p) return math.pnorm(log(t / p.b) / p.a) end, {a = 0.6, b = 1.1}, true},
  gamma = {"cdf", function(t, p) return math.pgamma(p.b * t, p.a) end, {a = 2.5, b = 2}, true},
  sine_weibull = {"cdf", function(t, p) return math.sin(math.pi / 2 * (1 - exp(-(t / p.b) ^ p.a))) end, {a = 2, b = 1.5}, true},
  threshold_weibull = {"cdf", function(t, p)
    if t <= p.m then return 0 end
    return 1 - exp(-((t - p.m) / p.b) ^ p.a)
  end, {a = 3, b = 1, m = 0.3}, true},
}

local function with(values, changes)
  local all = {}
  for name, value in pairs(values) do all[name] = value end
  for name, value in pairs(changes) do all[name] = value or nil end
  return all
end

for name, entry in pairs(families) do
  local truth, parameters = entry[3], {}
  for parameter in pairs(truth) do table.insert(parameters, parameter) end
  local family = dist.define{name = name, parameters = parameters, acts_on = "b", [entry[1]] = entry[2]}

  check.case(name .. " recovers the truth under every stress model", function()
    local steps = {units = 1500, censor = censor.type2{failures = 1350}}
    local levels = {{units = 750, censor = censor.none(), at = {kelvin = 380}}, {units = 750, censor = censor.none(), at = {kelvin = 420}}}
    for _, case in ipairs{
      {stress.trv{at = {1}}, {tamper = 0.5}, steps},
      {stress.tfr{at = {1}}, {factor = 2}, steps},
      {stress.ce{at = {1}}, {b = false, b1 = truth.b, b2 = 1.6 * truth.b}, steps},
      {stress.arrhenius{column = "kelvin", unit = "K"}, {b = false, slope = 0.2, intercept = log(truth.b) - 0.2 * 11604.518 / 400}, levels},
    } do
      local model, values = likelihood.model{family = family, stress = case[1]}, with(truth, case[2])
      local data = model:simulate(values, case[3], {seed = 3})
      local fit = model:fit(data)
      check.equal(fit.status, "converged")
      check.within(fit.loglik - model:loglik(data, values), 4, 4) -- half a chi-square
      for parameter, value in pairs(values) do check.within(fit.estimate[parameter], value, 4 * fit.se[parameter]) end
    end
  end)

  if entry[4] then
    check.case(name .. " fits alike in any unit of time", function()
      local times = family(truth):sample(200, {seed = 2})
      local function loglik(unit)
        local scaled = {}
        for i, t in ipairs(times) do scaled[i] = unit * t end
        return likelihood.model{family = family}:fit(lifedata.new{time = scaled}).loglik + #times * log(unit)
      end
      check.near({loglik(1e-7), loglik(1e9)}, {loglik(1), loglik(1)}, 1e-8)
    end)
  end
end

check.case("a posterior allows a threshold beyond a censored unit", function()
  local entry = families.threshold_weibull
  local family = dist.define{parameters = {"a", "b", "m"}, cdf = entry[2]}
  local times, status = family{a = 3, b = 1, m = 2}:sample(60, {seed = 1}), {}
  for i = 1, 60 do status[i] = 1 end
  local function mean()
    return sampler.posterior(likelihood.model{family = family, fixed = {a = 3}}, lifedata.new{time = times, status = status},
      {priors = dist.exponential{rate = 0.1}, iterations = 3000, seed = 1}).mean.m
  end
  local without = mean()
  times[61], status[61] = 0.5, 0
  check.near(mean(), without, 0.005)
end)
