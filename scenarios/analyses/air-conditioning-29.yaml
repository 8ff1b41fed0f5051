# Mansour and Aboshady (2022), Section 5.1: all 29 times between failures, for the K-S test.

family: linear-failure-rate
data: {file: ../data/air-conditioning-29.csv}
