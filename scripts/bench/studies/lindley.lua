-- A cell of the Lindley study, with progressive removals at four levels: a fit and 11,000 iterations.
local function gamma(mean) return dist.gamma{shape = 16, rate = 16 / mean} end
local function group(units, failures, h)
  return {units = units, at = {h = h}, censor = censor.progressive{failures = failures, removals = "first"}}
end
require "common" {
  model = likelihood.model{
    family = dist.lindley, causes = 2, shared = {"factor"},
    stress = stress.relative{relation = stress.linear{column = "h"}, use = 0, first = 1},
  },
  truth = {theta_1 = 0.4, theta_2 = 0.5, factor = 1.2},
  plan = {group(29, 25, 1), group(16, 13, 2), group(13, 11, 3), group(7, 6, 4)},
  methods = {
    mle = study.mle{interval = "wald"},
    bayes = study.bayes{
      priors = {theta_1 = gamma(0.4), theta_2 = gamma(0.5), factor = gamma(1.2)}, iterations = 11000, burn = 1000, interval = "equal",
    },
  },
}
