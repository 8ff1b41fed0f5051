# Sathyareji and Abdul-Sathar (2022), Section 6: all 19 insulation times, for the MLE and the K-S test.
# With nothing censored the MLE of sigma is the largest time, on the boundary, where Wald does not apply.

family: power
data: {file: ../data/insulation.csv}
