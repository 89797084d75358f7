# Writes survreg.lua: fits by R's survival package to a small two-stress data set with inspection intervals.
#   Rscript survreg.R > survreg.lua
library(survival)
set.seed(3)
d <- expand.grid(unit = 1:5, celsius = c(80, 100, 120), volts = c(10, 20))
d$x <- 11604.518 / (d$celsius + 273.15)
life <- signif(exp(-8 + 0.55 * d$x - 1.2 * log(d$volts)) * rweibull(nrow(d), 1.7), 3)
d$lower <- pmin(life, 900)
d$upper <- ifelse(life > 900, NA, life)
inspected <- d$unit > 3 & life <= 900
d$lower[inspected] <- floor(life[inspected] / 150) * 150
d$upper[inspected] <- d$lower[inspected] + 150
d$count <- 1 + (d$unit == 1)

list_of <- function(x) paste0("{", paste(ifelse(is.na(x), '""', x), collapse = ", "), "}")
record <- function(x) paste0("{", paste(names(x), "=", format(x, digits = 12, trim = TRUE), collapse = ", "), "}")
wrapped <- function(text) cat(strwrap(text, 110, indent = 2, exdent = 4), sep = "\n")
cat("-- Made by survreg.R.\nreturn {columns = {\n")
for (name in c("lower", "upper", "count", "celsius", "volts")) wrapped(paste0(name, " = ", list_of(d[[name]]), ","))
cat("}, fits = {\n")
y <- with(d, Surv(ifelse(lower == 0, NA, lower), upper, type = "interval2"))
control <- survreg.control(rel.tolerance = 1e-13, maxiter = 200)
for (family in c("weibull", "lognormal", "loglogistic")) {
  fit <- survreg(y ~ x + log(volts), d, weights = count, dist = family, control = control)
  spread <- if (family == "lognormal") c(sigma = fit$scale) else c(shape = 1 / fit$scale)
  estimate <- c(setNames(coef(fit), c("intercept", "slope1", "slope2")), spread)
  se <- setNames(sqrt(diag(vcov(fit))) * c(1, 1, 1, spread), names(estimate))
  drop <- function(slope) {
    held <- survreg(y ~ log(volts) + offset(slope * x), d, weights = count, dist = family, control = control)
    2 * (fit$loglik[2] - held$loglik[2]) - qchisq(0.9, 1)
  }
  ends <- sapply(c(-4, 4), function(z) uniroot(drop, sort(estimate[2] + c(0, z) * se[2]), tol = 1e-12)$root)
  wrapped(paste0(family, " = {estimate = ", record(estimate), ", se = ", record(se), ", loglik = ", format(fit$loglik[2], digits = 14),
    ", cov = ", format(vcov(fit)[1, 2], digits = 12), ", profile = ", record(c(lower = ends[1], upper = ends[2])), "},"))
}
cat("}}\n")
