local check = require "check"

-- For a Type-II exponential sample the studentised error is a pivot, so with 39 replicates
-- the t interval covers with a chance of exactly 0.9, and the percentile interval falls short.
local results = study.run{
  model = likelihood.model{family = dist.exponential}, truth = {rate = 2}, plan = {units = 8, censor = censor.type2{failures = 3}},
  methods = {
    boot = study.bootstrap{replicates = 39, interval = {"t", "percentile"}, level = 0.9},
    mle = study.mle{interval = {"log", "wald"}},
  },
  derive = {life = function(p) return 1 / p.rate end}, reps = 1000, seed = 1,
}
local function summary(method, parameter) return results:summary{method = method, parameter = parameter} end

check.case("the bootstrap-t interval of a pivot has its nominal coverage", function()
  check.within(summary("boot.t", "rate").coverage, 0.9, 0.03)
  assert(summary("boot.percentile", "rate").coverage < 0.86)
  check.equal(summary("boot.t", "rate").mean, summary("mle.log", "rate").mean)
end)

check.case("intervals for a derived quantity are made inside its range, unless they are Wald's", function()
  for _, method in ipairs{"boot.t", "mle.log"} do
    check.equal(summary(method, "life").coverage, summary(method, "rate").coverage)
  end
  local wald = summary("mle.wald", "life")
  check.near(wald.length, 2 * 1.959964 * wald.mean / math.sqrt(3), 1e-4)
end)
