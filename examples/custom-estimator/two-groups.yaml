# An estimator for a model with groups, whose own limits are scored beside Wald's.
#
#   dotnet run -- run two-groups.yaml

family: exponential
parameters: [mean_strength, mean_stress]
groups:
  strength: {scale: mean_strength}
  stress: {scale: mean_stress}
replications: 2000
seed: 1
theta: {mean_strength: 3, mean_stress: 1}
censoring: {scheme: type-2, n: 12, r: 8}
methods: [mle, total-time]
targets: [mean_strength, mean_stress, P(stress < strength)]
