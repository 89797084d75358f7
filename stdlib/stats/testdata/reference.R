# Writes reference.json: Rscript reference.R
set.seed(1)
samples <- list(rweibull(37, 1.5, 100), round(rnorm(60), 1), 1e9 + rexp(12), c(0.3, 0.1), runif(200) / 1000)
numbers <- function(v) paste0("[", paste(sprintf("%.17g", v), collapse = ","), "]")
cases <- sapply(samples, function(x) {
  y <- rev(x) + x / 2
  bw <- bw.nrd0(x)
  h <- hist(x, plot = FALSE)
  at <- seq(min(x) - 3 * bw, max(x) + 3 * bw, length.out = 20)
  values <- list(
    x = x, y = y, moments = c(sum(x), mean(x), var(x), sd(x), cov(x, y), cor(x, y), bw),
    summary = c(min(x), quantile(x, 0.25), median(x), quantile(x, 0.75), max(x)),
    quantiles = quantile(x, c(0, 0.025, 1 / 3, 0.975, 1)), ranks = rank(x), ecdf = ecdf(x)(x[1]),
    acf = acf(x, lag.max = 8, plot = FALSE)$acf, breaks = h$breaks, counts = h$counts,
    density = sapply(at, function(t) mean(dnorm(t, x, bw))))
  paste0("{", paste0('"', names(values), '":', sapply(values, numbers), collapse = ",\n"), "}")
})
writeLines(paste0("[", paste(cases, collapse = ",\n"), "]"), "reference.json")
