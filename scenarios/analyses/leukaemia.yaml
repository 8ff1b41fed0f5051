# Mansour and Aboshady (2022), Section 5.2. The paper's censored subsample (Table 6) is not fully legible
# in our scan, so this fits all 43 survival times: the K-S test is comparable, Tables 7 and 8 only roughly.

family: linear-failure-rate
data: {file: ../data/leukaemia.csv}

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
  - future(1, 21)                  # the first, middle and last deaths among 21 new patients
  - future(11, 21)
  - future(21, 21)
