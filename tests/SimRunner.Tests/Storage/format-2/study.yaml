name: format-2
family: exponential
replications: 40
theta: {scale: 2}
censoring: {scheme: type-1, n: 4, time: 1}
sweep: {level: 1, mre: 2}
methods: [mle, mps]
targets: [reliability(level * mre)]
