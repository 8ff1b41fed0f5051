# Maximum likelihood against Bayes for a Weibull life test that stops at the r-th failure.
#
#   simfarm run quickstart.yaml
#   simfarm report results/quickstart

family: weibull                    # `simfarm list` shows the others; you can also type a formula
replications: 1000
seed: 1

theta: {shape: 1.5, scale: 2}      # the true values that samples are drawn from

censoring:                         # a list in place of a number gives one cell per value
  scheme: type-2
  n: [15, 30, 60]
  r: floor(0.8 * n)

priors:
  mild:                            # gamma(shape, rate)
    shape: gamma(3, 2)
    scale: gamma(2, 1)

methods:                           # every method sees the same samples
  - mle
  - metropolis: {draws: 5000, burn-in: 1000}

losses: [squared, linex(1)]
intervals: [wald, equal-tail]
