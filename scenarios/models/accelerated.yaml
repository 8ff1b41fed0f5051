# An accelerated life test at three voltages, which predicts the life at a voltage that is never tested.

family: weibull
parameters: {a: real, b: real}
let:
  scale: exp(a + b * log(volts))   # the inverse power law
groups:
  low: {volts: 30}
  middle: {volts: 35}
  high: {volts: 40}
  use: {volts: 20, tested: false}

theta: {shape: 1.5, a: 26, b: -6}
censoring: {scheme: type-1, n: [10, 30], time: 200}

targets: [b, quantile(0.1, use)]
intervals: [wald, profile]
