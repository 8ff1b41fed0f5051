# The commonest study in the field: the classical estimators of a new three-parameter family, side by side.
# About a third of these samples have L-moments that the family cannot match, and the results count them.
family:
  name: marshall-olkin-weibull
  parameters: [alpha, shape, scale]
  survival: alpha * exp(-(x / scale)^shape) / (1 - (1 - alpha) * exp(-(x / scale)^shape))
  quantile: scale * log1p(alpha * p / (1 - p))^(1 / shape)
replications: 1000
theta:
  - {alpha: 0.5, shape: 1.5, scale: 1}
  - {alpha: 2, shape: 0.8, scale: 2}
censoring: {scheme: complete, n: [50, 100, 200]}
methods: [mle, mps, ls, wls, cvm, ad, rad, percentile, l-moments]
targets: [alpha, shape, scale, quantile(0.5)]
