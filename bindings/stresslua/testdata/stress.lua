local check = require "check"
local weibull = dist.weibull{shape = 1.5, scale = 2}

check.case("a failure at a step time belongs to the earlier step", function()
  local life = stress.trv{at = {1}}:apply(weibull, {tamper = 0.25})
  check.near(life:hazard(1), weibull:hazard(1), 1e-14)
  check.near(life:hazard(1 + 1e-12), 4 * weibull:hazard(1), 1e-10)
  check.near(life:cdf(1.5), weibull:cdf(3), 1e-14)
end)

check.case("cumulative exposure carries the fraction failed, also where stress is no change of scale", function()
  local low, high = dist.lindley{theta = 0.5}, dist.lindley{theta = 3}
  local life = stress.ce{at = {2}}:apply(low, {theta2 = 3})
  check.near(life:cdf(2.7), high:cdf(high:quantile(low:cdf(2)) + 0.7), 1e-12)
end)

check.case("quantiles invert every kind of step and ramp", function()
  local ramps = {at = {1, 2}, levels = {{from = 20, to = 80}, 80, {from = 80, rate = 5}}}
  ramps.relation = stress.eyring{unit = "C"}
  for _, base in ipairs{weibull, dist.gamma{shape = 2, rate = 1}} do
    for _, life in ipairs{
      stress.trv{at = {1, 2}}:apply(base, {tamper1 = 0.5, tamper2 = 3}),
      stress.tfr{at = {1, 2}}:apply(base, {factor1 = 0.5, factor2 = 3}),
      stress.ce(ramps):apply(base, base == weibull and {intercept = 3, slope = 0.1} or {intercept = -3, slope = -0.1}),
    } do
      local times = {1e-3, 0.7, 1.5, 2.4}
      check.near(life:quantile(life:cdf(times)), times, 1e-9)
    end
  end
end)

check.case("a ramp is the limit of many small steps", function()
  for _, relation in ipairs{stress.linear{}, stress.power{}, stress.arrhenius{unit = "C"}, stress.eyring{unit = "C"}} do
    local at, levels = {}, {}
    for i = 1, 100 do at[i], levels[i] = i / 100, 2 + (i - 0.5) / 100 end
    levels[101] = 3
    local p = {intercept = tostring(relation):find("unit") and -20 or 1, slope = 0.5}
    local ramp = stress.ce{at = {1}, levels = {{from = 2, to = 3}, 3}, relation = relation}:apply(weibull, p)
    check.near(ramp:cumhazard(1.2), stress.ce{at = at, levels = levels, relation = relation}:apply(weibull, p):cumhazard(1.2), 1e-5)
  end
end)

check.case("Eyring's relation divides life by the temperature, whatever the parameter is", function()
  local eyring = stress.eyring{column = "k", unit = "K"}
  for _, base in ipairs{
    weibull, dist.weibull_rate{shape = 3, rate = 1}, dist.lognormal{mu = 0, sigma = 1}, dist.gamma{shape = 2, rate = 1},
  } do
    local function median(k) return eyring:apply(base, {intercept = 1, slope = 0}, {at = k}):quantile(0.5) end
    check.near(median(300) / median(400), 4 / 3, 1e-10)
  end
end)

check.case("relative to use stress", function()
  local relative = stress.relative{relation = stress.power{column = "v"}, use = 1, first = 2}
  check.near(relative:apply(dist.exponential{rate = 3}, {factor = 5}, {at = {v = 8}}):hazard(1), 3 * 5 ^ 3, 1e-13)
end)

check.case("one stress held for life", function()
  local trend = stress.trv{at = {1}, levels = {2, 4}, relation = stress.power{column = "v"}}
  check.near(trend:apply(weibull, {slope = 2}, {at = {v = 1}}):quantile(0.3), 4 * weibull:quantile(0.3), 1e-13)
  check.near(trend:apply(weibull, {slope = 2}, {step = 2}):quantile(0.3), weibull:quantile(0.3) / 4, 1e-13)
  check.near(stress.tfr{at = {1, 2}}:apply(weibull, {factor1 = 2, factor2 = 3}, {step = 3}):hazard(0.5), 6 * weibull:hazard(0.5), 1e-13)
end)

check.case("units on different profiles", function()
  local both = stress.trv{column = "run", profiles = {early = {at = {1}}, [2] = {at = {3}}}}
  check.near(both:apply(weibull, {tamper = 0.5}, {at = "early"}):cdf(2), weibull:cdf(3), 1e-14)
  check.near(both:apply(weibull, {tamper = 0.5}, {at = {run = 2}}):cdf(2), weibull:cdf(2), 1e-14)
  check.raises("profiles are", function() both:apply(weibull, {tamper = 0.5}, {at = "late"}) end)
end)

check.case("a model prints as the call that makes it", function()
  for _, text in ipairs{
    "stress.tfr{at = {0.5, 2}}", 'stress.levels{column = "c", levels = {1, "hot"}}',
    'stress.ce{column = "run", profiles = {["a"] = {at = {1}, levels = {{from = 0, rate = 2}, 2}}}, relation = stress.power{}}',
    'stress.relative{relation = stress.arrhenius{column = "k", unit = "K"}, use = 278, first = 303}',
  } do
    check.equal(tostring(loadstring("return " .. text)()), text)
  end
end)

check.case("mistakes", function()
  check.raises("must rise", function() stress.trv{at = {2, 1}} end)
  check.raises("at least one step", function() stress.trv{} end)
  check.raises("2 for the 1 in at", function() stress.ce{at = {1}, levels = {1}, relation = stress.power{}} end)
  check.raises("need a relation", function() stress.ce{at = {1}, levels = {1, 2}} end)
  check.raises("logarithm", function() stress.ce{at = {1}, levels = {0, 2}, relation = stress.power{}} end)
  check.raises("use stress.ce", function() stress.tfr{levels = {{from = 0, rate = 1}}, relation = stress.power{}} end)
  check.raises("only stretches time", function()
    stress.ce{levels = {{from = 0, rate = 1}}, relation = stress.power{}}:apply(dist.lindley{theta = 1}, {intercept = 0, slope = 1})
  end)
  check.raises("takes tamper1, tamper2", function() stress.trv{at = {1, 2}}:apply(weibull, {tamper = 0.5}) end)
  check.raises("needs the column", function() likelihood.model{family = dist.weibull, stress = stress.power{}} end)
end)
