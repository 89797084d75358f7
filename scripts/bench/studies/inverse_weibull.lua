-- A cell of the inverse-Weibull study, with binomial removals at two levels: a fit and 1,000 bootstrap refits.
local function group(units, failures, kelvin)
  return {units = units, at = {kelvin = kelvin}, censor = censor.binomial{failures = failures, p = 0.5}}
end
require "common" {
  model = likelihood.model{family = dist.inverse_weibull, causes = 2, stress = stress.levels{column = "kelvin"}},
  truth = {alpha_1 = 1.2, lambda1_1 = 99.5, lambda2_1 = 54.6, alpha_2 = 0.8, lambda1_2 = 33.1, lambda2_2 = 12.2},
  plan = {group(36, 27, 200), group(24, 18, 250)}, redraw = "empty",
  methods = {mle = study.mle{interval = "wald"}, bootstrap = study.bootstrap{replicates = 1000, interval = "normal", scale = "plain"}},
}
