# The EM algorithm for the lognormal under progressive censoring (Ng, Chan and Balakrishnan, 2002).
# The missing data are the lifetimes of the withdrawn units, whose logarithms are truncated normal.
em <- function(sample) {
  seen <- log(sample$times)
  withdrawn <- sample$rows$upper == Inf
  left_at <- log(sample$rows$lower[withdrawn])
  units <- sample$rows$count[withdrawn]
  n <- length(seen) + sum(units)

  mu <- mean(seen)
  sigma <- sd(seen)
  for (step in 1:10000) {
    # E step: the mean and variance of each withdrawn unit's log lifetime.
    z <- (left_at - mu) / sigma
    hazard <- exp(dnorm(z, log = TRUE) - pnorm(z, lower.tail = FALSE, log.p = TRUE))
    means <- mu + sigma * hazard
    variances <- sigma^2 * (1 + z * hazard - hazard^2)

    # M step: the estimates of a complete sample.
    before <- c(mu, sigma)
    mu <- (sum(seen) + sum(units * means)) / n
    sigma <- sqrt((sum((seen - mu)^2) + sum(units * (variances + (means - mu)^2))) / n)
    if (max(abs(c(mu, sigma) - before)) < 1e-10) return(c(meanlog = mu, sdlog = sigma))
  }
  stop("EM did not settle in 10,000 steps")
}
