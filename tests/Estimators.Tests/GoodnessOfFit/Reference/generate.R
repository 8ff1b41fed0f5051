#!/usr/bin/env Rscript
# Writes kolmogorov.csv (n, d, P(D >= d)) in the current folder, from the exact routine behind R 4.2's ks.test.
cases <- expand.grid(x = c(0.3, 0.55, 0.9, 1.36, 1.9, 2.1), n = c(1, 2, 3, 5, 19, 43, 99, 100, 500, 3000, 20001))
cases$d <- signif(cases$x / sqrt(cases$n), 4)
cases <- cases[cases$d < 1, ]
cases$p <- mapply(function(d, n) 1 - .Call(stats:::C_pKolmogorov2x, d, as.integer(n)), cases$d, cases$n)
writeLines(sprintf("%d,%.4g,%.17g", cases$n, cases$d, cases$p), "kolmogorov.csv")
