# Stress and strength: how often does a part hold its load, and how often do 2 of 4 parts hold it?

family: weibull                    # the groups share its shape
parameters: [b1, b2]
groups:
  strength: {scale: b1}
  stress: {scale: b2}

theta: {shape: 2, b1: 1.5, b2: 1}
censoring:
  strength: {scheme: type-2, n: [20, 40], r: floor(0.75 * n)}
  stress: {scheme: complete, n: n_strength}

priors:
  mild:
    shape: gamma(2, 1)
    b1: gamma(2, 1)
    b2: gamma(2, 1)
methods: [mle, lindley]
targets: [P(stress < strength), P(stress < strength, 2, 4)]
intervals: [wald, profile]
