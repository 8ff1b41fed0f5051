# A partially accelerated test: units start in normal use, and from time 1 on they age k times faster.

family: lindley
parameters: [k]
steps:
  use: {until: 1}
  hot: {time-factor: k}

theta: {theta: 0.8, k: [1.5, 3]}
censoring: {scheme: hybrid-1, n: 60, r: 50, time: 3}

targets: [theta, k, quantile(0.5, use)]
