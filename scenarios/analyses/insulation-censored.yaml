# Sathyareji and Abdul-Sathar (2022), Table 6: the insulation times less the 3 smallest and the 5 largest.
# The paper trims the list without sorting it; this is the sorted sample, ranks 4 to 14.

family: power
data:
  n: 19
  r: 4
  times: [1.31, 2.78, 3.16, 4.15, 4.67, 4.85, 6.50, 7.35, 8.01, 8.27, 12.06]

priors:
  gamma:                           # the paper's; it puts sigma near 2, far below the data
    alpha: gamma(2, 2)
    sigma: gamma(3.2, 1.6)

methods: [mle, lindley, importance, gibbs, quadrature]
targets: [alpha, sigma, censored(18), future(10, 19)]
losses: [squared, entropy(2), linex(2)]
intervals: [wald, hpd]
