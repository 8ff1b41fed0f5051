# Gupta, Chandra, Tripathi and Wu (2024), "Bayesian inference and optimal plan for the family of
# inverted exponentiated distributions under doubly censored data", Tables 1 to 4.
#
# 24 cells, two priors and 10,000 chains of 10,000 draws each: a few CPU minutes.
# Add `--replications 500` for a first look.

family: inverted-exponentiated-exponential
replications: 10000
seed: 2024

theta:
  - {alpha: 1.2, lambda: 0.8}
  - {alpha: 0.8, lambda: 1.4}

censoring:                         # failures r to s of n are seen
  - {scheme: doubly, n: 50, r: 11, s: [30, 35, 40, 45]}
  - {scheme: doubly, n: 50, r: [16, 21], s: 45}
  - {scheme: doubly, n: 80, r: 11, s: [60, 65, 70, 75]}
  - {scheme: doubly, n: 80, r: [16, 21], s: 75}

priors:
  vague:                           # the paper's NIP, whose hyperparameters it gives only as near zero
    alpha: gamma(0.0001, 0.0001)
    lambda: gamma(0.0001, 0.0001)
  informative:                     # the paper's IP: its mean is the true value
    alpha: gamma(1.8 * true_alpha, 1.8)
    lambda: gamma(2.4 * true_lambda, 2.4)

methods:
  - mle
  - metropolis: {draws: 10000, burn-in: 2000}
  - quadrature                     # not in the paper: the same posterior without sampling noise

# Under the vague prior the posterior of alpha has a polynomial tail, so linex(-0.5) does not exist.
# The samples in which that tail matters are counted as `divergent`.
losses: [squared, linex(-0.5), linex(0.5), entropy(-1.5), entropy(-0.5)]
intervals: [wald, equal-tail]
