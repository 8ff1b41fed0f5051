# The probability plot against maximum likelihood, on the same samples.
#
#   dotnet run -- run plot-or-likelihood.yaml

family: weibull
replications: 2000
seed: 1
theta: {shape: 1.5, scale: 2}
censoring: {scheme: type-2, n: [10, 40], r: floor(0.8 * n)}
methods: [mle, probability-plot]
targets: [shape, scale, quantile(0.1)]
