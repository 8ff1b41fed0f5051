# A search for the best censoring plan to start from.
#
#   simfarm design plan.yaml

family: weibull

priors:                            # what is believed before the test; several give a sensitivity table
  mild:
    shape: gamma(3, 2)             # gamma(shape, rate)
    scale: gamma(2, 1)

design:
  scheme: doubly                   # or type-2, progressive
  n: 20                            # or a list, or {from: 10, to: 30, step: 5}
  observed: 12                     # the number of recorded failures
  criterion: log-quantile-variance # or a-optimal, d-optimal
  at: prior-mean                   # or prior, to average over it, or {shape: 1.5, scale: 2}
  # cost: 5 * n + observed + 2 * duration
  # budget: 150
