local check = require "check"
local drawn = dofile "testdata/lib/drawn.lua"

local function fit(data, options) return likelihood.model(options):fit(data) end
local four = lifedata.new{time = {1, 2, 3, 4}, cause = {1, 1, 2, 1}}
local exponential = fit(four, {family = dist.exponential})

check.case("the incidence of exponential causes is their share of the failures", function()
  local figure = fit(four, {family = dist.exponential, causes = 2}):plot{kind = "incidence"}
  local function incidence(t) return 0.75 * (1 - math.exp(-0.4 * t)) end
  check.within(drawn(figure, {layer = 2, label = "cause 1"}).distance(incidence), 0, 1e-7)
  check.near(drawn(figure, {layer = 3, label = "cause 1"}).ends("y")[2], 0.75, 1e-12)
  -- The share and the total rate are independent, with variances 3/64 and 0.04.
  local f, s = incidence(4), math.exp(-1.6)
  local se = math.sqrt((1 - s) ^ 2 * 3 / 64 + (0.75 * 4 * s) ^ 2 * 0.04) / (f * (1 - f))
  check.near(drawn(figure, {kind = "band", label = "cause 1"}).ends("upper")[2], 1 / (1 + (1 - f) / f * math.exp(-1.959964 * se)), 1e-5)
end)

check.case("bands agree with the fit's own intervals", function()
  local two = fit(four, {family = dist.weibull, causes = 2, shared = {"shape"}})
  local band = drawn(two:plot{kind = "incidence", cause = 2}, {kind = "band"})
  check.near(band.ends("lower")[2], two:incidence(4, {cause = 2}).lower, 1e-5)
end)

check.case("an exponential's residuals are its times over their mean, at each level", function()
  local points = drawn(exponential:plot{kind = "residuals"}, {kind = "points"})
  check.near({points.x, points.y}, {{0.4, 0.8, 1.2, 1.6}, {0.125, 0.375, 0.625, 0.875}}, 1e-6)
  local lots = lifedata.new{time = {1, 3, 10, 10}, lot = {"a", "a", "b", "b"}}
  local figure = fit(lots, {family = dist.exponential, stress = stress.levels{column = "lot"}}):plot{kind = "residuals"}
  local byLot = drawn(figure, {panel = 2, label = "failed"})
  check.near({byLot.x, byLot.y}, {{1, 1, 2, 2}, {0.5, 1.5, 1, 1}}, 1e-6)
end)

check.case("a profile is the likelihood, cut at half the chi-square point", function()
  local function loglik(rate) return 4 * math.log(rate) - 10 * rate end
  for _, figure in ipairs{exponential:plot{kind = "profile"}, exponential:profile("rate"):plot()} do
    check.within(drawn(figure, {kind = "line"}).distance(loglik), 0, 1e-9)
    check.near(drawn(figure, {kind = "horizontal"}).y, {loglik(0.4) - 3.841459 / 2}, 1e-7)
  end
end)

check.case("the 95% contour is closed, and lies where the likelihood has fallen by -log 0.05", function()
  local model, data = likelihood.model{family = dist.weibull}, lifedata.example("mice")
  local weibull = model:fit(data)
  local curve = drawn(weibull:plot{kind = "contour"}, {label = "95% region"})
  assert(curve.n > 50)
  check.equal({curve.x[1], curve.y[1]}, {curve.x[curve.n - 1], curve.y[curve.n - 1]})
  for i = 1, curve.n - 1 do
    check.within(model:loglik(data, {shape = curve.x[i], scale = curve.y[i]}), weibull.loglik + math.log(0.05), 0.02)
  end
end)

check.case("the thin region of intercept and slope is one curve", function()
  local model = likelihood.model{family = dist.lognormal, stress = stress.arrhenius{column = "celsius", unit = "C"}, fixed = {sigma = 0.2}}
  local data = lifedata.example("class_h")
  local arrhenius = model:fit(data)
  local curve = drawn(arrhenius:plot{kind = "contour"}, {label = "95% region"})
  assert(curve.n > 50)
  for i = 1, curve.n - 1 do
    check.within(model:loglik(data, {intercept = curve.x[i], slope = curve.y[i]}), arrhenius.loglik + math.log(0.05), 0.02)
  end
  local path = check.scratch("coarse.svg")
  arrhenius:profile{"intercept", "slope"}:plot(path)
  local file = assert(io.open(path))
  check.contains(file:read("*a"), "the grid is too coarse")
  file:close()
end)

check.case("the contour follows a curved ridge", function()
  local model, data = likelihood.model{family = dist.weibull_rate}, lifedata.new{time = {3e12, 5e12, 6e12, 9e12, 14e12}}
  local weibull = model:fit(data)
  local curve = drawn(weibull:plot{kind = "contour"}, {label = "95% region"})
  check.equal({curve.x[1], curve.y[1]}, {curve.x[curve.n - 1], curve.y[curve.n - 1]})
  for i = 1, curve.n - 1 do -- the margin is an eighth of a standard error across the ridge
    check.within(model:loglik(data, {shape = curve.x[i], rate = curve.y[i]}), weibull.loglik + math.log(0.05), 0.3)
  end
end)

check.case("a bootstrap shows every replicate and its percentile interval", function()
  local bootstrap = fit(lifedata.example("mice"), {family = dist.exponential}):bootstrap{replicates = 200, seed = 1}
  local figure, interval = bootstrap:plot(), bootstrap:interval{method = "percentile"}.rate
  check.equal(drawn(figure, {label = "95% percentile interval"}).x, {interval.lower, interval.upper})
  local bars = drawn(figure, {kind = "bars"})
  check.near(stats.sum(bars.y) * (bars.upper[1] - bars.lower[1]), 1, 1e-9)
end)

check.case("a geometric's masses", function()
  check.within(drawn(dist.geometric{p = 0.5}:plot(), {panel = 1}).distance(function(k) return 0.5 ^ k end), 0, 1e-15)
end)

check.case("mistakes", function()
  check.raises("no competing causes", function() exponential:plot{kind = "incidence"} end)
  check.raises("two or more parameters", function() exponential:plot{kind = "contour"} end)
  check.raises("parameters does not apply", function() exponential:plot{parameters = "rate"} end)
end)
