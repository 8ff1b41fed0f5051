# When should the stress rise in a step-stress test that ends at time 4?

family: weibull
parameters: [b1, b2]
steps:
  low: {scale: b1, until: tau}
  high: {scale: b2}
sweep:
  tau: {from: 0.5, to: 3.75, step: 0.25}

design:
  scheme: type-1
  n: 60
  time: 4
  criterion: d-optimal
  at: {shape: 1.5, b1: 3, b2: 1}
