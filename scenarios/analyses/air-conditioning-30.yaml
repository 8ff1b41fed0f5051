# Gupta et al. (2024), data set II in full: the goodness of fit of Section 6.2.2.
# `simfarm fit air-conditioning-30.yaml --report` draws the plots of its Figure 3.

family: inverted-exponentiated-exponential
data: {file: ../data/air-conditioning-30.csv}
