local check = require "check"
local times = {0.1, 1, 7}

check.case("builders give the families that they should", function()
  check.near(dist.exponentiated(dist.inverse_weibull){alpha = 2, lambda = 1, power = 3}:logsf(times),
    dist.inverse_weibull{alpha = 2, lambda = 3}:logsf(times), 1e-12)
  check.near(dist.minimum({dist.weibull_rate, dist.weibull_rate}, {shared = "shape"}){shape = 2, rate_1 = 1, rate_2 = 3}:pdf(times),
    dist.weibull_rate{shape = 2, rate = 4}:pdf(times), 1e-12)
  check.near(dist.mixture({dist.exponential, dist.gamma}, {shared = "rate"}){rate = 3, shape_2 = 2, weight_1 = 0.75}:hazard(times),
    dist.lindley{theta = 3}:hazard(times), 1e-12)
end)

check.case("units that never fail", function()
  local life = dist.limited_failure(dist.exponential){rate = 1, fraction = 0.2}
  check.near(life:sf(math.huge), 0.8, 1e-14)
  check.near(life:quantile(0.1), math.log(2), 1e-14)
  check.equal({life:quantile(0.3), life:mean()}, {math.huge, math.huge})
end)

check.case("names, and what stress acts on", function()
  local twice = dist.exponentiated(dist.exponentiated(dist.rayleigh))
  check.equal({twice.parameters, twice.acts_on}, {{"scale", "power", "power2"}, "scale"})
  check.equal(dist.mixture{dist.weibull, dist.weibull}.acts_on, nil)
  local together = dist.mixture({dist.lognormal, dist.lognormal}, {relative = true})
  check.equal({together.parameters, together.acts_on}, {{"mu", "sigma_1", "ratio_2", "sigma_2", "weight_1"}, "mu"})
  check.near(together{mu = 0, sigma_1 = 1, ratio_2 = 9, sigma_2 = 1, weight_1 = 0.5}:median(), 3, 1e-12)
end)

check.case("mistakes are named", function()
  local three = dist.mixture{dist.exponential, dist.exponential, dist.exponential}
  check.raises("add up to 1.2", function() return three{rate_1 = 1, rate_2 = 2, rate_3 = 3, weight_1 = 0.6, weight_2 = 0.6} end)
  check.raises("from 2 to 8", function() return dist.mixture{dist.weibull} end)
  check.raises("negative values", function() return dist.minimum{dist.weibull, dist.normal} end)
  check.raises("bounded", function() return dist.limited_failure(dist.beta) end)
  check.raises("weibull has shape, scale", function() return dist.mixture({dist.weibull, dist.weibull}, {shared = "shap"}) end)
  check.raises("same name", function() return dist.mixture({dist.weibull, dist.gamma}, {relative = true}) end)
  check.raises("without braces", function() return dist.exponentiated(dist.exponential{rate = 1}) end)
end)
