# Sathyareji and Abdul-Sathar (2022), "Estimation of the parameters for power function distribution
# based on Type-II doubly censored sample", Tables 2 to 5 and Figure 1.

family: power
replications: 1000
seed: 2022

theta:
  - {alpha: 1, sigma: 0.5}
  - {alpha: 3, sigma: 0.75}

censoring:
  # Three recorded failures: the MLE of alpha has infinite variance, so its simulated MSE never settles.
  - {scheme: doubly, n: 10, r: 3, s: 5}
  - {scheme: doubly, n: 15, r: 3, s: 10}
  - {scheme: doubly, n: 20, r: 3, s: 15}

priors:
  gamma:
    alpha: gamma(2.2, 2)
    sigma: gamma(2.4, 2.5)

methods:
  - mle
  - lindley
  - importance
  - gibbs
  - quadrature                     # not in the paper: what the three above approximate

# The paper gives the two loss constants only for its real-data example; the same are used here.
losses: [squared, entropy(2), linex(2)]
intervals: [wald, hpd]
