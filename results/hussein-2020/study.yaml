# Hussein, Abbas, Hussain and Salman (2020), "A comparison between some Bayesian estimation methods
# for parameter exponential distribution by using data Type II censoring", Tables 1 to 4.

family: exponential
replications: 1000
seed: 2020

theta: {scale: [5.5, 6, 6.5]}

# The paper says Type II but stops its tests at a time t0, which is Type I. Both readings are here.
censoring:
  # A sample with too few failures has no estimate; the results count those.
  - {scheme: type-1, n: [10, 30, 50, 100], time: [1, 2, 3]}
  # The paper names no r, so this choice is ours.
  - {scheme: type-2, n: [10, 30, 50, 100], r: floor(0.8 * n)}

# With total time on test T and m failures the MLE is T / m. The posterior means are:
priors:
  bay1:
    scale: power(-1)               # T / (m - 1)
  bay2:
    scale: inverse-gamma(0, 1)     # (T + 1) / (m - 1)
  bay3:
    scale: inverse-gamma(-1, 1)    # (T + 1) / (m - 2)

methods: [mle, quadrature]
intervals: [wald, equal-tail]
