# How much does a Bayes estimator owe to its prior? The informative prior of Gupta et al. (2024) is
# centred on the true values. This study moves its centre and varies its weight.
#
# `simfarm report results/sensitivity` plots each measure against each swept name.

family: inverted-exponentiated-exponential
replications: 2000
seed: 7

theta: {alpha: 1.2, lambda: 0.8}
censoring: {scheme: doubly, n: 50, r: 11, s: 40}

sweep:                             # every combination sees the same samples
  centre: [0.5, 0.75, 1, 1.5, 2]   # the prior mean, as a multiple of the true value
  strength: [1, 4, 16]             # the prior's shape: its coefficient of variation is 1 / sqrt(strength)

priors:
  gamma:
    alpha: gamma(strength, strength / (centre * true_alpha))
    lambda: gamma(strength, strength / (centre * true_lambda))

methods: [mle, quadrature]
intervals: [wald, equal-tail]
