local check = require "check"
local drawn = dofile "testdata/lib/drawn.lua"

-- With the prior 1/rate, the posterior is gamma with shape 4 and rate 10.
local posterior = sampler.posterior(likelihood.model{family = dist.exponential}, lifedata.new{time = {1, 2, 3, 4}},
  {priors = "reciprocal", iterations = 10100, burn = 100, thin = 2, chains = 2, seed = 1})
local exact = dist.gamma{shape = 4, rate = 10}
local second = {unpack(posterior.draws.rate, 5001, 10000)}

check.case("traces and running means are by chain and iteration", function()
  local figure = posterior:plot{kind = {"trace", "running_mean"}}
  local trace = drawn(figure, {panel = 1, label = "chain 2"})
  check.equal({trace.ends "x", trace.ends "y"}, {{102, 10100}, {second[1], second[5000]}})
  check.near(drawn(figure, {panel = 2, label = "chain 2"}).ends "y", {second[1], stats.mean(second)}, 1e-12)
end)

check.case("the density and its interval are the exact gamma's", function()
  local figure = posterior:plot{kind = "density", level = 0.9}
  check.within(drawn(figure, {kind = "line"}).distance(function(x) return exact:pdf(x) end), 0, 0.25)
  check.near(drawn(figure, {kind = "vertical"}).x, exact:quantile{0.05, 0.95}, 0.04)
end)

check.case("autocorrelation is the lagged sum of products over the sum of squares", function()
  local mean, products, squares = stats.mean(second), 0, 0
  for i, x in ipairs(second) do
    products, squares = products + (x - mean) * ((second[i + 3] or mean) - mean), squares + (x - mean) ^ 2
  end
  local line = drawn(posterior:plot{kind = "autocorrelation", lags = 3}, {label = "chain 2"})
  check.near({line.ends "x", line.ends "y"}, {{0, 3}, {1, products / squares}}, 1e-9)
end)

check.case("a heavy tail is cut off, and the rest keeps its share", function()
  local bars, area = drawn(posterior:derive(function(p) return p.rate ^ -3 end):plot{kind = "density"}, {kind = "bars"}), 0
  for i = 1, bars.n do area = area + bars.y[i] * (bars.upper[i] - bars.lower[i]) end
  check.within(area, exact:sf(bars.upper[bars.n] ^ (-1 / 3)), 0.015)
  assert(area < 0.97)
end)

check.case("mistakes", function()
  check.raises("did you mean 'rate'", function() posterior:plot{parameters = "rat"} end)
  check.raises("two or more parameters", function() posterior:plot{kind = "pairs"} end)
end)
