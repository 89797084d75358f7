# The fit of million.lua by survival::survreg: Rscript million.R FILE. With --write FILE it makes the data.
args <- commandArgs(TRUE)
if (args[1] == "--write") {
  set.seed(1)
  celsius <- sample(c(80, 100, 120, 140), 1e6, replace = TRUE)
  life <- rweibull(1e6, 1.5, exp(-10 + 0.6 * 11604.518 / (celsius + 273.15)))
  end <- runif(1e6, 2000, 10000)
  write.csv(data.frame(time = signif(pmin(life, end), 7), status = as.integer(life <= end), celsius), args[2], row.names = FALSE)
  quit()
}
library(survival)
read <- system.time(data <- read.csv(args[1], colClasses = c("numeric", "integer", "numeric"), nrows = 1e6))[["elapsed"]]
fitting <- system.time(fit <- survreg(Surv(time, status) ~ I(11604.518 / (celsius + 273.15)), data, y = FALSE))[["elapsed"]]
cat(sprintf("%g %g %.3f\n", read, fitting, fit$loglik[2]))
