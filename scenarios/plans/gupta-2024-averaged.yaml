# Gupta et al.'s (2024) criterion averaged over each prior, for 30 recorded failures of up to 50 units.
# It grows like 1/alpha^2 as alpha goes to 0, so under set-3, whose shape is 2, the average is infinite.

family: inverted-exponentiated-exponential

priors:                            # the paper's three sets; gamma(shape, rate)
  set-1:
    alpha: gamma(3, 2.5)
    lambda: gamma(3, 2)
  set-2:
    alpha: gamma(3.4, 2.2)
    lambda: gamma(1.5, 1.2)
  set-3:
    alpha: gamma(2, 1.2)
    lambda: gamma(3.6, 2)

design:
  scheme: doubly
  n: {from: 30, to: 50, step: 5}
  observed: 30
  criterion: log-quantile-variance
  at: prior
