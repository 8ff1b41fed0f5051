family: weibull
replications: 50
seed: 1
theta: {shape: 1.5, scale: 2}
censoring: [{scheme: type-1, n: 5, time: 1}, {scheme: type-2, n: 20, r: 15}]
