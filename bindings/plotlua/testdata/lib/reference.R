# Makes reference.lua from R's survival package. In this folder: Rscript reference.R > reference.lua
library(survival)
show <- function(name, ...) {
  fields <- vapply(list(...), function(x) paste(sprintf("%.10g", x), collapse = ", "), "")
  cat(sprintf("  %s = {\n%s  },\n", name, paste0("    ", names(fields), " = {", fields, "},\n", collapse = "")))
}
cat("-- Made by reference.R.\nreturn {\n")
z <- qnorm(0.975)
d <- read.csv("../../../../scripts/data/class_h.csv")
x <- function(celsius) 11604.518 / (celsius + 273.15)
fit <- survreg(Surv(time) ~ x(celsius), d, dist = "lognormal")

# The time by which 10% fail, at the two ends of the life-stress plot.
q <- predict(fit, data.frame(celsius = c(180, 240)), type = "uquantile", p = 0.1, se.fit = TRUE)
show("b10", y = exp(q$fit), lower = exp(q$fit - z * q$se.fit), upper = exp(q$fit + z * q$se.fit))

# The fraction failed at 220 degrees, with limits that are normal on the probit scale.
u <- (log(c(1500, 4000)) - sum(coef(fit) * c(1, x(220)))) / fit$scale
gradient <- cbind(-1 / fit$scale, -x(220) / fit$scale, -u)
se <- sqrt(rowSums((gradient %*% vcov(fit)) * gradient))
show("cdf", y = pnorm(u), lower = pnorm(u - z * se), upper = pnorm(u + z * se))

km <- survfit(Surv(time) ~ 1, d, subset = celsius == 220)
show("km", time = km$time, y = km$surv, lower = km$lower[1:2], upper = km$upper[1:2])
cat("}\n")
