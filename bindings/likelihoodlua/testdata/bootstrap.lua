local check = require "check"
local R = dofile "testdata/reference/inference.lua"
local exponential, weibull = likelihood.model{family = dist.exponential}, likelihood.model{family = dist.weibull}
-- Five failures in a total time of 30, so 30 x rate is gamma with shape 5.
local fit = exponential:fit(lifedata.new{time = {1, 2, 3, 4, 5}, units = 8}:censor(censor.type2{failures = 5}))
local pivot = dist.gamma{shape = 5, rate = 1}:quantile{0.025, 0.975}
local exact = {lower = pivot[1] / 30, upper = pivot[2] / 30}
local boot = fit:bootstrap{replicates = 40000, seed = 1}
local function quietly(f)
  local result
  check.warnings(function() result = f() end)
  return result
end

check.case("each interval against its closed form", function()
  check.near(boot:interval().rate, {lower = 5 / 6 / pivot[2], upper = 5 / 6 / pivot[1]}, 0.02)
  check.near(boot:interval{method = "t"}.rate, exact, 0.03)
  check.near(boot:interval{method = "t", scale = "plain"}.rate, exact, 0.03)
  check.near(boot:interval{method = "bca"}.rate, exact, 0.05) -- without its acceleration the lower limit is a third higher
  check.near(boot:interval{method = "normal"}.rate.upper, math.exp(1.959964 * math.sqrt(0.2213230)) / 6, 0.02) -- trigamma(5)
  check.near(boot:interval{method = "normal", scale = "plain"}.rate.upper, 1 / 6 + 1.959964 * boot.se.rate, 1e-6)
  check.near(boot.bias.rate, 1 / 24, 0.05)
  check.near(boot.se.rate, 5 / 24 / math.sqrt(3), 0.05)
end)

check.case("derived quantities follow the parameter", function()
  local few = fit:bootstrap{replicates = 499, seed = 2}
  for _, method in ipairs{"percentile", "t", "normal", "bca"} do
    local rate = few:interval{method = method, level = 0.9}.rate
    local want = {estimate = 6, lower = 1 / rate.upper, upper = 1 / rate.lower}
    check.near(few:derive(function(p) return 1 / p.rate end, {method = method, level = 0.9}), want, 0.003)
    check.near(few:quantile(1 - math.exp(-1), {method = method, level = 0.9}), want, 0.003)
  end
  check.near(few:reliability(2).draws[7], math.exp(-2 * few.draws.rate[7]), 1e-12)
end)

check.case("failed replicates are counted, shown and left empty", function()
  local rare, b = exponential:fit(lifedata.new{time = {1, 2}, units = 10}:censor(censor.type1{time = 2}))
  check.warns("had no maximum", function() b = rare:bootstrap{replicates = 400, seed = 1} end)
  check.within(b.failed / 400, math.exp(-20 * rare.estimate.rate), 0.05)
  check.equal(#b.draws.rate, 400 - b.failed)
  check.contains(tostring(b), b.failed .. " of 400")
  check.equal(select(2, b:table():format("csv"):gsub(",%a*\n", "")), b.failed + 1) -- the header matches too
end)

check.case("an estimate on a bound is warned of", function()
  local bounded = quietly(function() return likelihood.model{family = dist.exponential, bounds = {rate = {0, 0.1}}}:fit(fit.data) end)
  check.warns("lies on a bound", function() bounded:bootstrap{replicates = 10} end)
end)

check.case("an inferred plan is shown, and a given one is used", function()
  local bare = exponential:fit(lifedata.new{time = {1, 2, 3, 4, 5}, units = 8})
  check.warns("censor.type2{failures = 5}", function() bare:bootstrap{replicates = 10} end)
  check.near(bare:bootstrap{replicates = 2000, seed = 1, plan = {units = 400}}.se.rate, 1 / 6 / 20, 0.06)
  check.raises("follows no plan", function() bare:bootstrap{plan = {units = 8}, sampling = "resample"} end)
end)

check.case("data that fit no plan get standard errors near the information's", function()
  local life, columns = dist.weibull{shape = 1.5, scale = 1}, {time = {}, cause = {}, entry = {}}
  for i, t in ipairs(life:sample(400, {seed = 3})) do
    local entry = i % 7 / 10
    local leaves = entry + 0.05 + i % 101 / 50
    if t > entry then
      local row = #columns.time + 1
      columns.time[row], columns.entry[row], columns.cause[row] = math.min(t, leaves), entry, t > leaves and 0 or i % 3 == 0 and 2 or 1
    end
  end
  local late = likelihood.model{family = dist.weibull, causes = 2, shared = {"shape"}}:fit(lifedata.new(columns))
  local chosen = quietly(function() return late:bootstrap{replicates = 600, seed = 1} end)
  check.equal(chosen.sampling, "conditional")
  for _, b in ipairs{chosen, late:bootstrap{replicates = 600, seed = 1, sampling = "resample"}} do
    check.near(b.se, late.se, 0.15)
    for name, bias in pairs(b.bias) do check.within(bias, 0, 0.25 * late.se[name]) end
  end
  check.raises("entered late", function() late:bootstrap{sampling = "parametric"} end)
end)

check.case("masked causes and custom likelihoods are resampled", function()
  local data = lifedata.new{time = {1, 2, 3, 4}, cause = {"1", "2", "1|2", "1"}, count = {9, 9, 9, 9}}
  local masked = likelihood.model{family = dist.exponential, causes = 2}:fit(data)
  check.equal(quietly(function() return masked:bootstrap{replicates = 20} end).sampling, "resample")
  local mean = likelihood.custom{parameters = {"mean"}, loglik = function(p, d)
    local sum = 0
    for _, t in ipairs(d:column "time") do sum = sum - math.log(p.mean) - t / p.mean end
    return sum
  end}:fit(lifedata.new{time = R.complete})
  local b = quietly(function() return mean:bootstrap{replicates = 300, seed = 1} end)
  check.near(b.se.mean, stats.sd(R.complete) * math.sqrt(19) / 20, 0.12)
  check.raises("cannot be simulated", function() mean:bootstrap{sampling = "parametric"} end)
end)

check.case("tests of a complete sample against R", function()
  local gof = exponential:fit(lifedata.new{time = R.complete}):gof{replicates = 5000, seed = 1}
  check.near({gof.ks.statistic, gof.ad.statistic}, R.statistics, 1e-9)
  check.near(gof.ks.p, R.ks_p, 1e-9)
  check.within(gof.ks.p_bootstrap, R.p_bootstrap[1], 0.02)
  check.within(gof.ad.p_bootstrap, R.p_bootstrap[2], 0.02)
  local large = {}
  for i = 1, 600 do large[i] = (-math.log(1 - (i - 0.5) / 600)) ^ 1.07 end
  check.within(exponential:fit(lifedata.new{time = large}):gof{replicates = 0}.ks.p, R.large_ks_p, 1e-4)
end)

check.case("residuals and statistics of censored data against R", function()
  local model = likelihood.model{family = dist.weibull, stress = stress.power{column = "volts"}}
  local censored = model:fit(lifedata.new{time = R.time, status = R.status, volts = R.volts})
  check.near(censored:residuals():column "time", R.residuals, 1e-7)
  local gof = censored:gof{replicates = 0}
  check.near({gof.ks.statistic, gof.ad.statistic}, {R.censored_ks, R.censored_ad}, 1e-7)
  check.equal(gof.ks.p, nil)
end)

check.case("narrow intervals give the statistics of exact times", function()
  local lower, upper = {}, {}
  for i, t in ipairs(R.complete) do lower[i], upper[i] = t - 1e-6, t + 1e-6 end
  local gof = exponential:fit(lifedata.new{lower = lower, upper = upper}):gof{replicates = 0}
  check.near({gof.ks.statistic, gof.ad.statistic}, R.statistics, 1e-4)
end)

check.case("one cause is tested like data in which the other is censoring", function()
  local mice = lifedata.example "mice"
  local status = {}
  for i, cause in ipairs(mice:column "cause") do status[i] = tostring(cause) == "2" and 1 or 0 end
  local alone = weibull:fit(lifedata.new{time = mice:column "time", status = status, count = mice:column "count"})
  local both = likelihood.model{family = dist.weibull, causes = 2}:fit(mice)
  check.near(both:gof{cause = 2, replicates = 0}.ad, alone:gof{replicates = 0}.ad, 1e-7)
end)

check.case("models are ranked, and one without a maximum comes last", function()
  local data = lifedata.new{time = R.complete}
  local small, large = exponential:fit(data), weibull:fit(data)
  local ranks = likelihood.compare({large = large, small = small}, {by = "bic"}):rows()
  local gap = math.abs(large.bic - small.bic)
  check.equal(ranks[1].model, small.bic < large.bic and "small" or "large")
  check.near(ranks[2], {rank = 2, delta = gap, weight = 1 / (1 + math.exp(gap / 2))}, 1e-12)
  local tied = lifedata.new{time = {2, 2, 2}}
  ranks = likelihood.compare{quietly(function() return weibull:fit(tied) end), exponential:fit(tied)}:rows()
  check.equal({ranks[1].weight, ranks[2].status, ranks[2].rank}, {1, "no_maximum"})
  check.raises("different data", function() likelihood.compare{small, fit} end)
end)
