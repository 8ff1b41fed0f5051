# An analysis of one sample to start from.
#
#   simfarm fit analysis.yaml

family: weibull                    # a list, such as [weibull, gamma, lognormal], compares several

data:                              # made-up times: the first 10 failures among 14 units
  times: [0.42, 0.71, 0.95, 1.13, 1.38, 1.52, 1.77, 2.04, 2.31, 2.6]
  n: 14
  # r: 3                           # the rank of the first time, if earlier failures went unseen
  # file: times.csv                # in place of times: columns time, or time,status, or lower,upper

priors:
  mild:
    shape: gamma(3, 2)             # gamma(shape, rate)
    scale: gamma(2, 1)

methods: [mle, quadrature]
targets: [shape, scale, reliability(1), censored(11)]    # censored(11) predicts the next failure
intervals: [wald, equal-tail]
level: 0.95
