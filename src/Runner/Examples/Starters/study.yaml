# A simulation study to start from, with every setting explained.
#
#   simfarm check study.yaml       lists the cells and estimates the time
#   simfarm run study.yaml         runs them, or carries on after an interruption
#   simfarm list                   shows the families, schemes, methods, priors, targets and losses

family: weibull
# Or type your own, by its cdf, survival or cumulative-hazard:
# family:
#   name: my-weibull
#   parameters: {shape: positive, scale: positive}
#   cdf: 1 - exp(-(x / scale)^shape)

# fixed: {shape: 1.5}              # a parameter that is known, not estimated

replications: 1000                 # or stop at a precision: {min: 1000, max: 100000, mcse: {cp: 0.002}}
seed: 1
level: 0.95                        # or several: [0.9, 0.95]

# The grid is theta x censoring x sweep. A list in place of a number gives one cell for each value.
theta: {shape: 1.5, scale: 2}      # the true values that samples are drawn from

censoring:
  - {scheme: complete, n: [20, 40]}
  - {scheme: type-2, n: [20, 40], r: floor(0.75 * n)}
  # - {scheme: type-1, n: 30, time: 2.5}
  # - {scheme: progressive, n: 30, removals: [10, 0*19]}

# sweep:                           # named numbers for use in any formula
#   strength: [1, 4]

priors:                            # for the Bayesian methods; formulas may use true_shape, n and swept names
  mild:
    shape: gamma(3, 2)             # gamma(shape, rate)
    scale: gamma(2, 1)

methods:                           # every method sees the same samples
  - mle
  - quadrature                     # the exact posterior, for up to three parameters
  # - metropolis: {draws: 10000, burn-in: 2000}

targets: [shape, scale, reliability(1)]
losses: [squared]                  # also linex(0.5), entropy(-1.5), ...
intervals: [wald, equal-tail]      # each method gives those that it has
# measures: [mae, mse, mre, ail, cp]   # what tables and reports show
