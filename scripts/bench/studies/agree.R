# Do two programs compute the same study? Rscript agree.R A.csv B.csv
# Their samples differ, so this compares the distributions of each method's estimates, limits and lengths by
# Kolmogorov-Smirnov tests. It prints the least p-value times the number of tests, and fails below 0.001.
read <- function(file) {
  rows <- transform(read.csv(file), length = upper - lower)
  rows$relative_length <- rows$length / rows$estimate # varies far less between samples, so it shows small differences
  split(rows, paste(rows$method, rows$parameter))
}
files <- commandArgs(TRUE)
a <- read(files[1])
b <- read(files[2])
stopifnot(setequal(names(a), names(b)))
p <- sapply(names(a), function(name) {
  sapply(c("estimate", "lower", "upper", "length", "relative_length"), function(column) {
    # Rounding makes a tie of estimates that lie on a bound.
    suppressWarnings(ks.test(signif(a[[name]][[column]], 6), signif(b[[name]][[column]], 6), exact = FALSE)$p.value)
  })
})
adjusted <- min(1, min(p) * length(p))
if (adjusted < 0.001) {
  print(signif(t(p), 2))
  stop("the two programs disagree")
}
cat(signif(adjusted, 2), "\n")
