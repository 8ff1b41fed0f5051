# How should 60 units be shared among three voltages, to estimate a quantile at the voltage of use?

family: weibull
parameters: {a: real, b: real}
let:
  scale: exp(a + b * log(volts))
groups:
  low: {volts: 30}
  middle: {volts: 35}
  high: {volts: 40}
  use: {volts: 20, tested: false}

design:
  scheme: type-1
  n: 60
  time: 200
  least: 6                         # so that the link can be checked
  criterion: log(quantile(0.1, use))
  at: {shape: 1.5, a: 26, b: -6}
