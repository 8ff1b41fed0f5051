# What `simfarm fit FILE --family ...` does: reads one sample, and finds the maximum likelihood with its standard errors.
# Usage: Rscript fit.R gamma|times|intervals FILE. Prints the log-likelihood, then the processor's ns in the fitting call.
job <- commandArgs(TRUE)[1]
if (job != "gamma") library(survival)
data <- read.csv(commandArgs(TRUE)[2])
fitting <- system.time(height <- switch(job,
  gamma = {
    failed <- data$time[data$status == 1]
    running <- data$time[data$status == 0]
    cost <- function(z) -sum(dgamma(failed, exp(z[1]), exp(z[2]), log = TRUE),
                             pgamma(running, exp(z[1]), exp(z[2]), lower.tail = FALSE, log.p = TRUE))
    exponential <- c(0, log(length(failed) / sum(data$time)))
    -suppressWarnings(optim(exponential, cost, method = "BFGS", hessian = TRUE))$value
  },
  times = survreg(Surv(time) ~ 1, data)$loglik[1],
  intervals = survreg(Surv(lower, upper, type = "interval2") ~ 1, data)$loglik[1]))
cat(format(height, digits = 12), (fitting[["user.self"]] + fitting[["sys.self"]]) * 1e9, "\n")
