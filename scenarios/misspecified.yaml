# What does the wrong family cost? Lifetimes are lognormal, but the methods fit a Weibull law.
# The bias of a tail quantile stays as n grows, so its intervals cover less and less often.

family: weibull                    # what the methods fit
generate: lognormal                # what the samples come from
replications: 2000
seed: 9

theta: {meanlog: 0, sdlog: 0.6}    # of the generating family

censoring: {scheme: type-2, n: [20, 40, 80, 160, 320], r: floor(0.8 * n)}

methods: [mle, mps]

# The two families share no parameter, so the targets are properties of the lifetime itself.
targets: [reliability(1), hazard(1), quantile(0.1)]
intervals: [wald, profile]
