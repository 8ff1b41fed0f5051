# Estimators, intervals, schemes and losses that none of the five papers uses, in one study.
# Any of them can be moved into another study file as it stands.

family: chen                       # a bathtub-shaped hazard for beta < 1; `simfarm list` has the formula
replications: 500
seed: 8

theta: {lambda: 0.5, beta: 0.8}

censoring:
  # Named removal patterns need no typed vectors. The argument is the number of failures.
  - {scheme: progressive, n: 40, removals: [first(0.6 * n), even(0.6 * n), last(0.6 * n)]}
  # The test also ends at `time`.
  - {scheme: progressive-hybrid, n: 40, removals: even(24), time: 1.2}
  # After `time`, withdrawals wait for the last failure.
  - {scheme: adaptive-progressive, n: 40, removals: even(24), time: 0.5}
  # 40 groups of k units, of which only the first failure is seen.
  - {scheme: progressive-first-failure, n: 40, k: 3, removals: even(24)}
  # Each unit has a censoring time of its own, with mean 2.
  - {scheme: random, n: 40, censor: exponential(2)}

priors:
  mild:
    lambda: gamma(1, 1)
    beta: gamma(2, 2)

methods:
  - mle: {resamples: 400}          # for the bootstrap intervals; the default is 1000
  - mle-corrected: {resamples: 200}   # less its parametric bootstrap bias
  - mps: {resamples: 400}          # maximum product of spacings
  - quadrature

targets: [lambda, beta, reliability(0.5)]
losses: [absolute, precautionary]  # the posterior median, and sqrt(E[g^2])

# The bootstrap resamples under each cell's own scheme.
intervals: [wald, log-wald, profile, bootstrap-p, bootstrap-t, hpd]
