local check = require "check"

-- With n exponential lives of rate 1 and total T, the prior 1/rate gives the posterior gamma(n, T), and E 1/T = 1/(n - 1).
local function run(method, options)
  options = options or {}
  return study.run{
    model = likelihood.model{family = dist.exponential}, truth = {rate = 1}, plan = options.plan or {units = 10},
    methods = {bayes = method}, derive = options.derive, reps = options.reps or 1500, seed = 1,
  }
end

check.case("losses and intervals share their draws", function()
  local results = run(study.bayes{
    priors = "reciprocal", iterations = 500, burn = 0,
    loss = {"squared", "entropy"}, c = {1, -0.5}, interval = {"equal", "hpd"}, level = 0.8,
  })
  local function summary(variant) return results:summary{method = "bayes." .. variant} end
  local squared, entropy = summary "squared.equal", summary "entropy(1).hpd"
  check.within(squared.mean, 10 / 9, 4 * squared.bias_mcse)
  check.near(entropy.mean / squared.mean, 9 / 10, 0.002)
  check.within(squared.coverage, 0.8, 4 * squared.coverage_mcse)
  check.equal(summary "entropy(-0.5).equal".length, squared.length)
  check.equal(entropy.length < squared.length, true)
end)

check.case("derived quantities come from the draws", function()
  local method = study.bayes{priors = {rate = function(x) return -math.log(x) end}, iterations = 250, chains = 2}
  local results = run(method, {derive = {life = function(p) return 1 / p.rate end}, reps = 60})
  local interpreted = run(method, {derive = {life = function(p) return 1 / tonumber(string.format("%.17g", p.rate)) end}, reps = 60})
  local life, rate = results:summary{parameter = "life"}, results:summary{parameter = "rate"}
  check.within(life.mean, 10 / 9, 4 * life.bias_mcse)
  check.near(interpreted:summary{parameter = "life"}, {mean = life.mean, length = life.length}, 1e-12)
  check.within(life.coverage, rate.coverage, 0.02)
end)

check.case("a sample without failures fails only under an improper prior", function()
  local options = {plan = {units = 1, censor = censor.type1{time = 1}}, reps = 300}
  check.equal(run(study.bayes{priors = dist.gamma{shape = 2, rate = 2}, iterations = 300}, options):summary{}.failed, 0)
  check.warnings(function()
    local results = run(study.bayes{priors = "reciprocal", iterations = 300}, options)
    check.within(results:summary{}.failed / 300, math.exp(-1), 0.1)
    check.contains(results:failures(), "improper")
  end)
end)

check.case("mistakes are named", function()
  check.raises("scale", function() run(study.bayes{priors = {scale = "flat"}}) end)
  check.raises("'c'", function() study.bayes{priors = "flat", loss = "linex"} end)
  check.raises("burn", function() study.bayes{priors = "flat", iterations = 100, burn = 100} end)
end)
