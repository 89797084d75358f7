# The posterior of mice.lua in JAGS: Rscript mice.R DIR, after that script has filled DIR. It prints JAGS's seconds
# (compiling, adapting and drawing), then the smallest bulk effective sample size of JAGS and of Hasten.
suppressPackageStartupMessages({ library(rjags); library(posterior) })
folder <- commandArgs(TRUE)[1]
mice <- read.csv(file.path(folder, "mice.csv"))
parameters <- c("rate_1", "rate_2", "shape", "tamper")

# The likelihood is written on whole vectors, with the failure counts as Poisson. That leaves three observed
# nodes in place of one for each mouse, and lets JAGS draw the rates from their gamma conditionals.
model <- "model {
  rate_1 ~ dgamma(1, 1)
  rate_2 ~ dgamma(1, 1)
  shape ~ dgamma(2, 1)
  tamper ~ dunif(0, 1)
  late <- tau + beyond / tamper
  exposure <- sum(pow(early, shape)) + sum(pow(late, shape)) + survivors * pow(tau + end / tamper, shape)
  k[1] ~ dpois(rate_1 * exposure)
  k[2] ~ dpois(rate_2 * exposure)
  zero ~ dpois(10000 - sum(k) * log(shape / exposure) + length(beyond) * log(tamper) - (shape - 1) * log(prod(early) * prod(late)))
}"
tau <- 0.5
failed <- mice$status == 1
time <- mice$time[failed]
stopifnot(all(mice$count[failed] == 1), sum(!failed) == 1)
data <- list(
  tau = tau, early = time[time <= tau], beyond = time[time > tau] - tau, survivors = mice$count[!failed], end = mice$time[!failed] - tau,
  k = tabulate(mice$cause[failed], 2), zero = 0
)
inits <- lapply(1:4, function(i) list(rate_1 = 1, rate_2 = 1, shape = 2, tamper = 0.5, .RNG.name = "base::Mersenne-Twister", .RNG.seed = i))
seconds <- system.time({
  sampler <- jags.model(textConnection(model), data, inits, n.chains = 4, n.adapt = 2000, quiet = TRUE)
  chains <- coda.samples(sampler, parameters, 23000, progress.bar = "none")
})[["elapsed"]]

summarise <- function(draws) summarise_draws(subset_draws(draws, parameters), "mean", "mcse_mean", "ess_bulk")
jags <- summarise(as_draws_array(chains))
draws <- read.csv(file.path(folder, "draws.csv"))
hasten <- summarise(as_draws_df(cbind(draws[parameters], .chain = draws$chain)))
if (any(abs(jags$mean - hasten$mean) > 4 * sqrt(jags$mcse_mean^2 + hasten$mcse_mean^2))) {
  print(cbind(jags, hasten))
  stop("the posterior means disagree")
}
cat(seconds, min(jags$ess_bulk), min(hasten$ess_bulk), "\n")
