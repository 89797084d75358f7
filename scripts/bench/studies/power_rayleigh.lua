-- A cell of the power-Rayleigh study: a fit, 1,000 bootstrap refits with standard errors, and 12,000 iterations.
local function gamma(mean) return dist.gamma{shape = 16, rate = 16 / mean} end
require "common" {
  model = likelihood.model{
    family = dist.power_rayleigh, causes = 2, stress = stress.trv{at = {0.9}}, shared = {"gamma", "tamper"}, bounds = {tamper = {0, 1}},
  },
  truth = {lambda_1 = 1.5, lambda_2 = 1.8, gamma = 1.2, tamper = 0.8},
  plan = {units = 40, censor = censor.type2{failures = 35}}, redraw = "empty",
  methods = {
    mle = study.mle{interval = "wald"},
    bootstrap = study.bootstrap{replicates = 1000, interval = {"percentile", "t"}, scale = "plain"},
    bayes = study.bayes{
      priors = {lambda_1 = gamma(1.5), lambda_2 = gamma(1.8), gamma = gamma(1.2), tamper = dist.uniform{min = 0, max = 1}},
      iterations = 12000, burn = 2000, thin = 3, interval = "equal",
    },
  },
}
