# Gupta et al. (2024), data set II, "Data 1": ranks 7 to 23 of 30 failure times (Table 11).

family: inverted-exponentiated-exponential
data:
  n: 30
  r: 7
  times: [1.1, 1.2, 1.4, 1.4, 1.4, 1.6, 1.6, 2.0, 2.1, 2.3, 4.2, 4.7, 5.2, 6.2, 7.1, 7.1, 8.7]

priors:
  vague:
    alpha: gamma(0.0001, 0.0001)
    lambda: gamma(0.0001, 0.0001)

methods: [mle, metropolis, quadrature]
losses: [squared, linex(-0.5), linex(0.5), entropy(-1.5), entropy(-0.5)]
intervals: [wald, equal-tail, hpd]
