# The design study of Gupta et al. (2024) with a price on units, recorded failures and time.
# The prices are an example; the paper has none.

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
  n: {from: 10, to: 30, step: 1}
  criterion: log-quantile-variance
  at: prior-mean
  cost: 5 * n + observed + 2 * duration    # duration is the median stopping time
  budget: 150
