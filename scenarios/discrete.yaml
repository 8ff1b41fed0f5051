# Lifetimes in whole cycles. All the failures that tie with the r-th are seen.

family: discrete-weibull
theta: {q: 0.9, beta: 1.3}
censoring:
  - {scheme: complete, n: 50}
  - {scheme: type-2, n: 50, r: 35}
  - {scheme: progressive, n: 50, removals: even(35)}

targets: [q, beta, reliability(3), hazard(3)]
intervals: [wald, profile]
