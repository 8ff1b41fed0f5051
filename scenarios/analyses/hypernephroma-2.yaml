# Gupta et al. (2024), data set I, "Data 2": ranks 11 to 45 of 58 survival times (Table 8).

family: inverted-exponentiated-exponential
data:
  n: 58
  r: 11
  times: [9, 9, 9, 9, 10, 12, 12, 12, 14, 14, 15, 16, 16, 17, 18, 18, 20, 20, 20, 21, 25, 25, 26, 26, 26,
          28, 30, 35, 36, 36, 38, 40, 48, 52, 52]

priors:
  vague:
    alpha: gamma(0.0001, 0.0001)
    lambda: gamma(0.0001, 0.0001)

methods: [mle, metropolis, quadrature]
losses: [squared, linex(-0.5), linex(0.5), entropy(-1.5), entropy(-0.5)]
intervals: [wald, equal-tail, hpd]
