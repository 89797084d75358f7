# Writes diagnostics.csv: Rscript diagnostics.R. The test makes the same chains from the same generator.
library(posterior)
chains <- function(count, length, memory, shift, widen, form) {
  state <- 12345
  x <- matrix(0, length, count)
  for (c in 1:count) {
    level <- 0
    for (i in 1:length) {
      state <- (state * 48271) %% 2147483647
      level <- memory * level + (state / 2147483647 - 0.5)
      x[i, c] <- level * (1 + widen * (c - 1)) + shift * (c - 1)
    }
  }
  switch(form, plain = x, tied = floor(4 * x), heavy = 1 / x)
}
cases <- read.csv(text = "count,length,memory,shift,widen,form
4,1000,0,0,0,plain
4,1001,0.7,0,0,plain
1,777,0.5,0,0,plain
2,6000,0.997,0,0,plain
3,500,-0.6,0,0,plain
4,900,0.3,0.2,0,plain
4,400,0.3,0,1,plain
4,600,0.8,0,0,tied
2,2000,0.9,0,0,heavy
2,21,0.2,0,0,plain")
results <- t(sapply(seq_len(nrow(cases)), function(i) {
  x <- do.call(chains, cases[i, ])
  c(rhat = rhat(x), ess = ess_bulk(x), tail = ess_tail(x), mcse = mcse_mean(x))
}))
write.csv(cbind(cases, results), "diagnostics.csv", row.names = FALSE, quote = FALSE)
