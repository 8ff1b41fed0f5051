# The work that two-samples.R does: two Weibull samples of one shape, each as large as the one in weibull.yaml.
family: weibull
parameters: [b1, b2]
groups:
  strength: {scale: b1}
  stress: {scale: b2}
replications: 1000000
seed: 1
theta: {shape: 1.5, b1: 2, b2: 1}
censoring: {scheme: type-2, n: 50, r: 40}
methods: [mle]
targets: [shape, b1, b2, P(stress < strength)]
intervals: [wald]
