# Three estimators for a distribution that is typed as a formula.
#
#   simfarm run bathtub.yaml
#   simfarm table results/bathtub --out tables.docx

family:
  name: exponential-power
  parameters: [alpha, sigma]
  survival: exp(1 - exp((x / sigma)^alpha))
theta: {alpha: 0.7, sigma: 2}
censoring: {scheme: type-2, n: [20, 50], r: floor(0.8 * n)}
methods: [mle, mps, quadrature]
priors:
  mild: {alpha: gamma(2, 2), sigma: gamma(2, 1)}
