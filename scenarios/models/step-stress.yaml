# A step-stress test under cumulative exposure: the stress rises at time tau.

family: weibull
parameters: [b1, b2]
steps:
  low: {scale: b1, until: tau}
  high: {scale: b2}
sweep: {tau: [1.5, 2.5]}

theta: {shape: 1.5, b1: 3, b2: 1}
censoring: {scheme: type-2, n: 60, r: 50}

targets: [shape, b1, b2, reliability(2, low)]
