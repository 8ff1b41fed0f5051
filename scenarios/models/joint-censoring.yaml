# Joint censoring: two production lines share one test, which counts failures and withdraws units over both.

family: weibull
parameters: [b1, b2]
groups:
  old: {scale: b1}
  new: {scale: b2}

theta: {shape: 1.5, b1: 2, b2: 2.5}
censoring:
  - {scheme: type-2, joint: {old: 30, new: 35}, r: 40}
  - {scheme: progressive, joint: {old: 30, new: 35}, removals: even(40)}

targets: [shape, b2 / b1]
