# Block censoring: three test rigs, each with its own progressive plan and its own effect on the scale.

family: weibull
parameters: [b1, b2, b3]
groups:
  first: {scale: b1}
  second: {scale: b2}
  third: {scale: b3}

theta: {shape: 1.5, b1: 1, b2: 1.1, b3: 0.9}
censoring:
  first: {scheme: progressive, n: 20, removals: first(14)}
  second: {scheme: progressive, n: 25, removals: even(15)}
  third: {scheme: progressive, n: 15, removals: last(12)}

methods: [mle, mps]
targets: [shape, (b1 + b2 + b3) / 3]
