# Gupta et al. (2024), data set II, "Data 2" (Table 11). The paper labels it (30, 4, 26), but lists
# and fits these 24 times, which are ranks 4 to 27.

family: inverted-exponentiated-exponential
data:
  n: 30
  r: 4
  times: [0.7, 1.1, 1.1, 1.1, 1.2, 1.4, 1.4, 1.4, 1.6, 1.6, 2.0, 2.1, 2.3, 4.2, 4.7, 5.2, 6.2, 7.1, 7.1, 8.7,
          9.0, 9.5, 12.0, 12.0]

priors:
  vague:
    alpha: gamma(0.0001, 0.0001)
    lambda: gamma(0.0001, 0.0001)

methods: [mle, metropolis, quadrature]
losses: [squared, linex(-0.5), linex(0.5), entropy(-1.5), entropy(-0.5)]
intervals: [wald, equal-tail, hpd]
