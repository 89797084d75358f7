# Writes inference.lua: Rscript inference.R > inference.lua
library(survival)
set.seed(1)
list_of <- function(x) paste0("{\n    ", paste(strwrap(paste(sprintf("%.12g", x), collapse = ", "), 120), collapse = "\n    "), "}")
put <- function(name, x) cat(sprintf("  %s = %s,\n", name, if (length(x) == 1) sprintf("%.12g", x) else list_of(x)))
cat("-- Made by inference.R.\nreturn {\n")

# Randomly censored lives at three voltages.
volts <- rep(c(4, 6, 9), each = 12)
life <- rweibull(36, 1.8, exp(9 - 3 * log(volts)))
leaves <- runif(36, 0, 3 * exp(9 - 3 * log(volts)))
time <- signif(pmin(life, leaves), 6)
status <- as.numeric(life <= leaves)
put("volts", volts); put("time", time); put("status", status)
fit <- survreg(Surv(time, status) ~ log(volts), control = survreg.control(rel.tolerance = 1e-13))
q <- predict(fit, data.frame(volts = 2), type = "quantile", p = c(0.1, 0.5), se.fit = TRUE)
put("quantile", q$fit); put("quantile_se", q$se.fit)
residual <- (time / exp(predict(fit, type = "lp")))^(1 / fit$scale)
put("residuals", residual)

# Both statistics from the Kaplan-Meier curve of the residuals, by numerical integration.
km <- survfit(Surv(1 - exp(-residual), status) ~ 1)
u <- c(0, km$time, if (min(km$surv) == 0) 1)
g <- c(0, 1 - km$surv)
pieces <- seq_len(length(u) - 1)
put("censored_ks", max(abs(g[pieces] - u[pieces]), abs(g[pieces] - u[pieces + 1]), abs(1 - km$surv - km$time)))
put("censored_ad", 36 * sum(sapply(pieces, function(i)
  integrate(function(x) (g[i] - x)^2 / (x * (1 - x)), u[i], u[i + 1], rel.tol = 1e-11)$value)))

# A complete sample against the exponential, with p-values by plain simulation.
statistics <- function(x) {
  u <- sort(pexp(x / mean(x))); n <- length(x); i <- seq_len(n)
  c(max(i / n - u, u - (i - 1) / n), -n - mean((2 * i - 1) * (log(u) + log(1 - rev(u)))))
}
x <- signif(rweibull(20, 1.25), 6)
put("complete", x); put("statistics", statistics(x))
put("ks_p", ks.test(x, "pexp", 1 / mean(x), exact = TRUE)$p.value)
put("p_bootstrap", rowMeans(replicate(200000, statistics(rexp(20))) >= statistics(x)))
large <- qexp(ppoints(600))^1.07
put("large_ks_p", ks.test(large, "pexp", 1 / mean(large), exact = TRUE)$p.value)

# Incidence of the first of two Weibull causes (shapes 0.6 and 5, scales 3 and 1), tampered by 0.4 at 0.5.
age <- function(t) ifelse(t <= 0.5, t, 0.5 + (t - 0.5) / 0.4)
first <- function(a) dweibull(a, 0.6, 3) * pweibull(a, 5, 1, lower.tail = FALSE)
put("incidence", sapply(age(c(0.2, 0.6, 3)), function(a) integrate(first, 0, a, rel.tol = 1e-12)$value))
cat("}\n")
