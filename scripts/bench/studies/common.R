# What the R cells share. Each runs as: Rscript CELL.R REPS FILE
# It writes every estimate to FILE, as results:replications() does, and prints the seconds of one replication.

# Rows for one method: a matrix with a row for each parameter.
estimates <- function(estimate, lower, upper) cbind(estimate, lower, upper)

wald <- function(estimate, se) estimates(estimate, estimate - qnorm(0.975) * se, estimate + qnorm(0.975) * se)

# The 2.5% and 97.5% points of each column, as two rows.
tails <- function(x) apply(x, 2, quantile, c(0.025, 0.975), na.rm = TRUE, names = FALSE)

# Standard errors from an observed information; NA unless it is positive definite.
standard_errors <- function(information) {
  tryCatch(sqrt(diag(chol2inv(chol(information)))), error = function(e) rep(NA_real_, nrow(information)))
}

# replication() returns a list of estimates() by method.
run_cell <- function(replication, parameters) {
  args <- commandArgs(TRUE)
  reps <- as.integer(args[1])
  set.seed(1)
  replication() # untimed, so that R has compiled the functions
  seconds <- system.time(results <- replicate(reps, replication(), simplify = FALSE))[["elapsed"]]
  rows <- lapply(results, function(result) {
    data.frame(method = rep(names(result), each = length(parameters)), parameter = parameters, do.call(rbind, unname(result)), row.names = NULL)
  })
  write.csv(do.call(rbind, rows), args[2], row.names = FALSE)
  cat(seconds / reps, "\n")
}
