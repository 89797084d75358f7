# Expected information by another route than the package's: integrals over time of
# numerically differentiated densities. Run: Rscript reference.R > reference.json
gradient <- function(f, p) sapply(seq_along(p), function(i) {
  h <- replace(0 * p, i, 1e-4 * abs(p[i]))
  (8 * (f(p + h) - f(p - h)) - f(p + 2 * h) + f(p - 2 * h)) / (12 * h[i])
})
area <- function(f, ends) sum(sapply(seq_along(ends[-1]), function(k)
  integrate(f, ends[k], ends[k + 1], rel.tol = 1e-10, subdivisions = 1000)$value))
entries <- function(n, f) c(outer(1:n, 1:n, Vectorize(f)))

# Type-I censoring: the variance of one unit's score.
type1 <- function(densities, survival, p, ends) {
  end <- ends[length(ends)]
  last <- gradient(function(q) survival(end, q), p)
  entries(length(p), function(i, j) last[i] * last[j] / survival(end, p) + sum(sapply(densities, function(f)
    area(function(t) { g <- matrix(gradient(function(q) f(t, q), p), length(t)); g[, i] * g[, j] / f(t, p) }, ends))))
}

# Inspection: one multinomial draw.
inspection <- function(densities, survival, p, times, step) {
  cells <- function(q) c(survival(max(times), q), sapply(densities, function(f) sapply(seq_along(times), function(k) {
    ends <- c(c(0, times)[k], step, times[k])
    area(function(t) f(t, q), ends[ends >= ends[1] & ends <= times[k]])
  })))
  g <- gradient(cells, p)
  c(t(g) %*% (g / cells(p)))
}

# Two Lindley causes under a tampered random variable: p = theta_1, theta_2, tamper.
age <- function(t, p) ifelse(t <= 1, t, 1 + (t - 1) / p[3])
alive <- function(t, p, c) (1 + p[c] * age(t, p) / (1 + p[c])) * exp(-p[c] * age(t, p))
lindley <- lapply(1:2, function(c) function(t, p)
  p[c]^2 / (1 + p[c]) * (1 + age(t, p)) * exp(-p[c] * age(t, p)) * ifelse(t <= 1, 1, 1 / p[3]) * alive(t, p, 3 - c))
both <- function(t, p) alive(t, p, 1) * alive(t, p, 2)

# Gamma under cumulative exposure: p = shape, rate1, rate2.
exposure <- function(t, p) ifelse(t <= 1, p[2] * t, p[2] + p[3] * (t - 1))
gamma_density <- function(t, p) dgamma(exposure(t, p), p[1]) * ifelse(t <= 1, p[2], p[3])
gamma_survival <- function(t, p) pgamma(exposure(t, p), p[1], lower.tail = FALSE)

values <- list(
  lindley_type1 = type1(lindley, both, c(0.4, 0.7, 0.5), c(0, 1, 2)),
  lindley_inspection = inspection(lindley, both, c(0.4, 0.7, 0.5), c(0.5, 1.3, 2), 1),
  gamma_type1 = type1(list(gamma_density), gamma_survival, c(2.5, 1.2, 3), c(0, 1, 2))
)
cat("{\n", paste0('"', names(values), '": [', sapply(values, function(v) paste(format(v, digits = 11), collapse = ", ")), "]", collapse = ",\n"), "\n}\n", sep = "")
