# Regression on a column of the data: the life of motor insulation by the Arrhenius relation.

family: lognormal
parameters: {a: real, b: real}
let:
  heat: 1000 / (celsius + 273.15) - 2.2
  meanlog: a + b * heat
groups:
  use: {celsius: 130, tested: false}

data: ../data/motors.csv
targets: [a, b, quantile(0.1, use)]
