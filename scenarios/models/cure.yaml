# A cure model: a share of the units never fails. How long must the test run to tell that share?

family:
  name: weibull-cure
  parameters: {shape: positive, scale: positive, cure: unit}
  survival: cure + (1 - cure) * exp(-(x / scale)^shape)

theta: {shape: 1.5, scale: 1, cure: 0.3}
censoring: {scheme: type-1, n: 100, time: [2, 3, 5]}

targets: [cure, reliability(1)]
