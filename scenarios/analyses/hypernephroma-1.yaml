# Gupta et al. (2024), data set I, "Data 1": ranks 6 to 45 of 58 survival times (Table 8).
# The paper's Table 12 predicts from ranks 5 to 54; these predictions are from the sample below.

family: inverted-exponentiated-exponential
data: {file: ../data/hypernephroma.csv, n: 58}

priors:
  vague:
    alpha: gamma(0.0001, 0.0001)
    lambda: gamma(0.0001, 0.0001)

methods: [mle, metropolis, quadrature]
losses: [squared, linex(-0.5), linex(0.5), entropy(-1.5), entropy(-0.5)]
intervals: [wald, equal-tail, hpd]

targets:
  - alpha
  - lambda
  - censored(1)                    # the first and last unseen times on the left
  - censored(5)
  - censored(46)                   # and on the right, where the mean of the last does not exist
  - censored(58)
