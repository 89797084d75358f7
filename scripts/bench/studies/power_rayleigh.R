# The cell of power_rayleigh.lua, as a careful R user would write it: the scales are profiled out, the
# likelihood is vectorised and has its gradient, searches start nearby, and the sampler caches its sums.
source("common.R")
n <- 40; r <- 35; tau <- 0.9
truth <- c(lambda_1 = 1.5, lambda_2 = 1.8, gamma = 1.2, tamper = 0.8)
prior_shape <- 16; prior_rate <- unname(prior_shape / truth[1:3])

# A Type-II sample from exponential spacings, or NULL if a cause, or the second step, has no failure.
simulate <- function(e, every_cell = FALSE) {
  rates <- 0.5 / e[1:2]^2; total <- rates[1] + rates[2]
  x <- (cumsum(rexp(r) / (n:(n - r + 1))) / total)^(0.5 / e[3])
  second <- runif(r) * total > rates[1]; late <- x > tau; n2 <- sum(late); k2 <- sum(second)
  if (n2 == 0 || k2 == 0 || k2 == r || every_cell && any(tabulate(1 + second + 2 * late, 4) == 0)) return(NULL)
  l1 <- log(x[!late])
  list(l1 = l1, s1 = sum(l1), d = e[4] * (x[late] - tau), n2 = n2, w = c(rep(1, n2 - 1), 1 + n - r), k = c(r - k2, k2))
}

# The estimates and their standard errors.
fit <- function(s, start) {
  l1 <- s$l1; s1 <- s$s1; d <- s$d; n2 <- s$n2; w <- s$w; k <- s$k
  profile <- function(p) {
    a <- 2 * p[1]; l2 <- log(tau + d / p[2])
    r * log((sum(exp(a * l1)) + sum(w * exp(a * l2))) / a) + n2 * log(p[2]) - (a - 1) * (s1 + sum(l2))
  }
  score <- function(p, total = NULL) { # minus the gradient in gamma and tamper, and the exposure
    a <- 2 * p[1]; u <- tau + d / p[2]; l2 <- log(u); q <- 1 - tau / u
    e1 <- exp(a * l1); e2 <- w * exp(a * l2); exposure <- sum(e1) + sum(e2)
    if (is.null(total)) total <- r / exposure
    c(2 * (total * (sum(e1 * l1) + sum(e2 * l2)) - r / a - s1 - sum(l2)), (n2 + (a - 1) * sum(q) - total * a * sum(e2 * q)) / p[2], exposure)
  }
  gradient <- function(e) {
    g <- score(e[3:4], sum(0.5 / e[1:2]^2))
    c(2 * k / e[1:2] - g[3] / e[1:2]^3, g[1:2])
  }
  p <- optim(start[3:4], profile, function(p) score(p)[1:2], method = "L-BFGS-B", lower = c(0.01, 0.001), upper = c(50, 1))$par
  e <- c(sqrt(score(p)[3] / (2 * k)), p)
  c(e, standard_errors(optimHess(e, identity, gradient, control = list(ndeps = e * 1e-4)))) # it calls only the gradient
}

posterior <- function(s, start, se, iterations = 12000, burn = 2000) {
  l1 <- s$l1; s1 <- s$s1; d <- s$d; n2 <- s$n2; w <- s$w; power <- prior_shape - 1 - 2 * s$k
  lambda <- start[1:2]; g <- start[3]; b <- min(start[4], 0.99)
  l2 <- log(tau + d / b); s2 <- sum(l2); D1 <- sum(exp(2 * g * l1)); D2 <- sum(w * exp(2 * g * l2))
  steps <- matrix(rnorm(4 * iterations), 4) * se; margins <- matrix(-rexp(4 * iterations), 4)
  chain <- matrix(0, iterations, 4)
  for (i in 1:iterations) {
    for (j in 1:2) {
      x <- lambda[j]; q <- x + steps[j, i]
      if (q > 0 && margins[j, i] < power[j] * log(q / x) - prior_rate[j] * (q - x) - 0.5 * (D1 + D2) * (1 / q^2 - 1 / x^2)) lambda[j] <- q
    }
    total <- 0.5 / lambda[1]^2 + 0.5 / lambda[2]^2
    q <- g + steps[3, i]
    if (q > 0) {
      E1 <- sum(exp(2 * q * l1)); E2 <- sum(w * exp(2 * q * l2))
      if (margins[3, i] < (r + prior_shape - 1) * log(q / g) + (q - g) * (2 * (s1 + s2) - prior_rate[3]) - total * (E1 + E2 - D1 - D2)) {
        g <- q; D1 <- E1; D2 <- E2
      }
    }
    q <- b + steps[4, i]
    if (q > 0 && q < 1) {
      m2 <- log(tau + d / q); t2 <- sum(m2); E2 <- sum(w * exp(2 * g * m2))
      if (margins[4, i] < -n2 * log(q / b) + (2 * g - 1) * (t2 - s2) - total * (E2 - D2)) {
        b <- q; l2 <- m2; s2 <- t2; D2 <- E2
      }
    }
    chain[i, ] <- c(lambda, g, b)
  }
  chain[seq(burn + 1, iterations, 3), ]
}

replication <- function() {
  repeat if (!is.null(s <- simulate(unname(truth), every_cell = TRUE))) break
  found <- fit(s, unname(truth)); e <- found[1:4]; se <- found[5:8]
  boot <- t(replicate(1000, if (is.null(again <- simulate(e))) rep(NA_real_, 8) else fit(again, e)))
  percentile <- tails(boot[, 1:4])
  student <- tails(sweep(boot[, 1:4], 2, e) / boot[, 5:8])
  draws <- posterior(s, e, ifelse(is.na(se), e / 5, se))
  credible <- tails(draws)
  list(
    mle = wald(e, se), bootstrap.percentile = estimates(e, percentile[1, ], percentile[2, ]),
    bootstrap.t = estimates(e, e - student[2, ] * se, e - student[1, ] * se), bayes = estimates(colMeans(draws), credible[1, ], credible[2, ])
  )
}

run_cell(replication, names(truth))
