# The cell of lindley.lua, as a careful R user would write it: the likelihood is vectorised and splits by
# cause, so that the sampler computes only the part that a move changes; variates are drawn in blocks.
source("common.R")
units <- c(29, 16, 13, 7); failures <- c(25, 13, 11, 6)
truth <- c(theta_1 = 0.4, theta_2 = 0.5, factor = 1.2)
prior_shape <- 16; prior_rate <- unname(prior_shape / truth)
h <- rep(1:4, failures)

rlindley <- function(n, theta) rgamma(n, 1 + (runif(n) > theta / (1 + theta)), theta)

# One group: times, causes and removals, all of which come at the first failure.
simulate_group <- function(level) {
  n <- units[level]; m <- failures[level]; theta <- truth[1:2] * truth[[3]]^level
  x1 <- rlindley(n, theta[[1]]); x2 <- rlindley(n, theta[[2]]); life <- pmin(x1, x2)
  first <- which.min(life); failed <- c(first, seq_len(n)[-first][seq_len(m - 1)])
  cbind(life[failed], (x2 < x1)[failed], c(n - m, numeric(m - 1)))
}

# One cause's log-likelihood, as a function of theta at the four levels. Only one term needs the rows.
cause_loglik <- function(s, failed) {
  t <- s[, 1]; w <- 1 - failed + s[, 3]
  k <- 2 * as.vector(rowsum(failed, h)); exposure <- as.vector(rowsum(t * (1 + s[, 3]), h))
  at <- h[w > 0]; t1 <- 1 + t[w > 0]; w <- w[w > 0]
  function(theta) sum(k * log(theta) - units * log1p(theta) - exposure * theta) + sum(w * log1p(theta[at] * t1))
}

posterior <- function(first, second, start, se, iterations = 11000, burn = 1000) {
  t1 <- start[1]; t2 <- start[2]; f <- start[3]; powers <- f^(1:4)
  L1 <- first(t1 * powers); L2 <- second(t2 * powers); a <- prior_shape - 1
  steps <- matrix(rnorm(3 * iterations), 3) * se; margins <- matrix(-rexp(3 * iterations), 3)
  chain <- matrix(0, iterations, 3)
  for (i in 1:iterations) {
    q <- t1 + steps[1, i]
    if (q > 0 && margins[1, i] < (M1 <- first(q * powers)) - L1 + a * log(q / t1) - prior_rate[1] * (q - t1)) { t1 <- q; L1 <- M1 }
    q <- t2 + steps[2, i]
    if (q > 0 && margins[2, i] < (M2 <- second(q * powers)) - L2 + a * log(q / t2) - prior_rate[2] * (q - t2)) { t2 <- q; L2 <- M2 }
    q <- f + steps[3, i]
    if (q > 0) {
      trial <- q^(1:4); M1 <- first(t1 * trial); M2 <- second(t2 * trial)
      if (margins[3, i] < M1 + M2 - L1 - L2 + a * log(q / f) - prior_rate[3] * (q - f)) { f <- q; powers <- trial; L1 <- M1; L2 <- M2 }
    }
    chain[i, ] <- c(t1, t2, f)
  }
  chain[-seq_len(burn), ]
}

replication <- function() {
  s <- do.call(rbind, lapply(1:4, simulate_group))
  first <- cause_loglik(s, 1 - s[, 2]); second <- cause_loglik(s, s[, 2])
  minus_loglik <- function(p) -first(exp(p[1] + p[3] * 1:4)) - second(exp(p[2] + p[3] * 1:4))
  found <- optim(log(unname(truth)), minus_loglik, method = "BFGS", hessian = TRUE, control = list(fnscale = length(h)))
  e <- exp(found$par); se <- e * standard_errors(found$hessian)
  draws <- posterior(first, second, e, se)
  credible <- tails(draws)
  list(mle = wald(e, se), bayes = estimates(colMeans(draws), credible[1, ], credible[2, ]))
}

run_cell(replication, names(truth))
