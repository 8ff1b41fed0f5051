# Mansour and Aboshady (2022), Tables 2 to 4: 23 of 29 times between failures, with gaps among the ranks.

family: linear-failure-rate
data:
  n: 29
  times: [0.417, 0.833, 0.958, 1.042, 1.083, 1.208, 1.833, 2.042, 2.333, 2.542, 2.583, 3.167, 3.292, 3.500,
          3.750, 4.208, 4.917, 5.417, 6.500, 7.750, 8.667, 8.667, 12.917]
  ranks: [1, 3, 4, 6, 7, 8, 9, 11, 12, 15, 16, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29]

priors:
  reciprocal:                      # the paper's prior, whose posterior is improper
    alpha: power(-1)
    beta: power(-1)
  proper:
    alpha: gamma(1, 1)
    beta: gamma(1, 1)

methods: [mle, gibbs, quadrature]
intervals: [wald, equal-tail]

targets:
  - alpha
  - beta
  - future(1, 18)                  # the first, middle and last failures among 18 new units
  - future(9, 18)
  - future(18, 18)
