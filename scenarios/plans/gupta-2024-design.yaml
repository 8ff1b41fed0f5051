# Gupta et al. (2024), Section 7 and Table 13: the best doubly censored plan under three priors.
#
# The criterion can only fall as more is observed, so without a limit the complete sample of the
# largest n always wins. gupta-2024-budget.yaml adds a limit, which makes it a real question.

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
  n: {from: 10, to: 50, step: 5}
  criterion: log-quantile-variance
  at: prior-mean                   # `prior` averages over the prior, which is infinite for set-3
