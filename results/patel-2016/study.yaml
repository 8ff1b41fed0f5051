# Patel and Patel (2016), "The double prior selection for the parameter of power function
# distribution under Type-II censoring", Tables 1 and 2. The paper's theta is alpha here.

family: power
fixed: {sigma: 1}
replications: 1000
seed: 2016

theta: {alpha: 0.5}
censoring: {scheme: type-2, n: 20, r: [10, 15]}

sweep:
  c: [0, 1, 2, 3]                  # 0 is the gamma prior alone; 1 multiplies it by Jeffreys' prior

priors:
  double:
    alpha: gamma(3, 2) * power(-c)

methods: [quadrature]              # the paper's closed forms, without their alternating sums

targets:
  - alpha
  - reliability(0.6)
  - survivor                       # the paper's Z*: the life of one unit still running at the stop
  - censored(r + 1)                # the next failure

intervals: [equal-tail]
