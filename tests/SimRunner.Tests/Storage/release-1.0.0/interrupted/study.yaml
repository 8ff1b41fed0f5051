family: weibull
replications: 96
seed: 11
theta: {shape: 1.5, scale: 2}
censoring: [{scheme: type-1, n: 6, time: 1.2}, {scheme: type-2, n: 20, r: 15}]
priors:
  mild: {shape: "gamma(3, 2)", scale: "gamma(2, 1)"}
methods: [{mle: {resamples: 20}}, {metropolis: {draws: 300, burn-in: 100}}]
targets: [shape, reliability(1), "future(1, 3)"]
intervals: [wald, bootstrap-p, equal-tail]
