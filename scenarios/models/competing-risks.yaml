# Competing risks: a unit fails by wear or by a shock, and for some failures the cause stays unknown.

causes:
  wear: {family: weibull}
  shock: {family: exponential, scale: mean_gap}
parameters: [mean_gap]

theta: {shape: 3, scale: 2, mean_gap: 3}
censoring: {scheme: progressive, n: 60, removals: first(45), masked: [0, 0.2, 0.5]}

targets: [shape, mean_gap, P(wear < shock), reliability(1)]
