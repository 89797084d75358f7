# The cell of inverse_weibull.lua, as a careful R user would write it: the likelihood splits into one small
# problem for each cause, is vectorised and has its gradient, and searches start nearby.
source("common.R")
units <- c(36, 24); failures <- c(27, 18); removal <- 0.5
truth <- c(alpha_1 = 1.2, lambda1_1 = 99.5, lambda2_1 = 54.6, alpha_2 = 0.8, lambda1_2 = 33.1, lambda2_2 = 12.2)
level <- rep(1:2, failures); low <- level == 1

# One group: log times, causes and removals. Units are exchangeable, so the first ones in the list are withdrawn.
simulate_group <- function(n, m, alpha, lambda) {
  x1 <- log(lambda[1] / rexp(n)) / alpha[1]; x2 <- log(lambda[2] / rexp(n)) / alpha[2]
  second <- x2 < x1; life <- x1; life[second] <- x2[second]
  alive <- seq_len(n); failed <- integer(m); removed <- numeric(m); spare <- n - m; i <- 0
  while (spare > 0) {
    i <- i + 1; first <- which.min(life[alive]); failed[i] <- alive[first]
    removed[i] <- if (i == m) spare else rbinom(1, spare, removal)
    alive <- alive[-first]
    if (removed[i] > 0) alive <- alive[-seq_len(removed[i])]
    spare <- spare - removed[i]
  }
  if (i < m) failed[(i + 1):m] <- alive # nobody else is withdrawn, so their order does not matter
  cbind(life[failed], second[failed], removed)
}

# A sample, or NULL if a cause has no failure at some level.
simulate <- function(e) {
  s <- rbind(simulate_group(units[1], failures[1], e[c(1, 4)], e[c(2, 5)]), simulate_group(units[2], failures[2], e[c(1, 4)], e[c(3, 6)]))
  if (all(tabulate(level + 2 * s[, 2], 4) > 0)) s
}

# One cause's estimates, and perhaps their standard errors. The search is in log alpha and centred log lambdas.
fit_cause <- function(s, failed, start, with_se) {
  centre <- mean(s[, 1]); l <- s[, 1] - centre; w <- 1 - failed + s[, 3]; k <- sum(failed)
  minus_loglik <- function(p) {
    eta <- p[level + 1] - exp(p[1]) * l; z <- exp(eta)
    -k * p[1] - sum(failed * (eta - z) + w * log(-expm1(-z)))
  }
  gradient <- function(p) {
    a <- exp(p[1]); z <- exp(p[level + 1] - a * l); slope <- failed * (1 - z) + w * z / expm1(z)
    -c(k - a * sum(slope * l), sum(slope[low]), sum(slope[!low]))
  }
  p <- optim(c(log(start[1]), log(start[2:3]) - start[1] * centre), minus_loglik, gradient, method = "BFGS", control = list(fnscale = k))$par
  a <- exp(p[1]); e <- c(a, exp(p[2:3] + a * centre))
  if (!with_se) return(e)
  jacobian <- e * cbind(c(1, a * centre, a * centre), c(0, 1, 0), c(0, 0, 1))
  cbind(e, sqrt(diag(jacobian %*% solve(optimHess(p, minus_loglik, gradient), t(jacobian)))))
}

replication <- function() {
  repeat if (!is.null(s <- simulate(unname(truth)))) break
  found <- rbind(fit_cause(s, 1 - s[, 2], unname(truth[1:3]), TRUE), fit_cause(s, s[, 2], unname(truth[4:6]), TRUE))
  e <- found[, 1]
  boot <- replicate(1000, {
    again <- simulate(e)
    if (is.null(again)) rep(NA_real_, 6) else c(fit_cause(again, 1 - again[, 2], e[1:3], FALSE), fit_cause(again, again[, 2], e[4:6], FALSE))
  })
  list(mle = wald(e, found[, 2]), bootstrap = wald(e, apply(boot, 1, sd, na.rm = TRUE)))
}

run_cell(replication, names(truth))
