# An EM algorithm beside the built-in maximum likelihood, whose estimates it must reach.
#   simfarm run em.yaml --with em.R
#   simfarm run em.yaml --with em.py
family: lognormal
theta: {meanlog: 1, sdlog: 0.5}
censoring:
  scheme: progressive
  n: 30
  removals: [[10, 0*19], [0*19, 10], [1*10, 0*10]]
methods: [mle, em]
targets: [meanlog, sdlog, quantile(0.1)]
replications: 1000
