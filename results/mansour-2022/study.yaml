# Mansour and Aboshady (2022), "Predicting failure times for some unobserved events with application
# to real-life data", Tables 9 and 10.

family: linear-failure-rate
replications: 1000                 # the paper does not give its number
seed: 2022

theta: {alpha: 2, beta: 5}

# The test stops at the later of failure r (the paper's a_r) and `time`; the ranks in `missing` go unseen.
# Every unit fails long before time 3, so r and time change nothing here. Try time: 0.35.
censoring:
  - {scheme: multiply-hybrid, n: 30, time: [3, 5], r: [10, 18, 25], missing: [2, 3, 7]}    # R2 = 2, R5 = 1
  - {scheme: multiply-hybrid, n: 40, time: [3, 5], r: [18, 30, 35], missing: [4, 5, 11]}   # R4 = 2, R9 = 1

priors:
  # The paper's prior. The likelihood stays positive as either parameter goes to 0, so the posterior
  # is improper, and every replication is counted as `improper-posterior`.
  reciprocal:
    alpha: power(-1)
    beta: power(-1)
  # Two proper priors in its place.
  diffuse:
    alpha: gamma(1, 0.1)
    beta: gamma(1, 0.1)
  centred:
    alpha: gamma(4, 4 / true_alpha)
    beta: gamma(4, 4 / true_beta)

methods:
  - mle                            # at alpha = 0 or beta = 0 in some samples; those estimates count
  - gibbs
  - quadrature                     # not in the paper: the same posterior without sampling noise

intervals: [wald, equal-tail]
