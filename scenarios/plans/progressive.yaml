# When should 12 of 20 Weibull units be withdrawn, if the test should usually be over by time 2.5?
# Early withdrawals tell more but make the test longer. All 50,388 plans are tried, for each of two shapes.

family: weibull

design:
  scheme: progressive
  n: 20
  observed: 8
  criterion: d-optimal
  at: {shape: [1, 2], scale: 2}
  cost: duration                   # the median time of the last failure
  budget: 2.5
