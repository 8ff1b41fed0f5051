# two-samples.yaml with optim: BFGS on the logarithms, from the true values, and the delta method from its Hessian.
# Usage: Rscript two-samples.R REPLICATIONS. Prints the mean estimate of the shape, then processor ns per replication.
n <- 50; r <- 40
truth <- c(1.5, 2, 1)
replications <- as.integer(commandArgs(TRUE)[1])
loglik <- function(x, shape, scale) {
  z <- shape * log(x / scale)
  r * log(shape) + sum(z) - sum(exp(z)) - (n - r) * exp(z[r])
}
set.seed(1)
used <- system.time(found <- replicate(replications, {
  x <- sort(rweibull(n, truth[1], truth[2]))[1:r]
  y <- sort(rweibull(n, truth[1], truth[3]))[1:r]
  minus <- function(u) -loglik(x, exp(u[1]), exp(u[2])) - loglik(y, exp(u[1]), exp(u[3]))
  fit <- optim(log(truth), minus, method = "BFGS", hessian = TRUE)
  theta <- exp(fit$par)
  covariance <- solve(fit$hessian)
  gap <- theta[1] * (fit$par[2] - fit$par[3])
  slope <- dlogis(gap) * c(gap, theta[1], -theta[1])
  c(theta, plogis(gap), theta * sqrt(diag(covariance)), sqrt(slope %*% covariance %*% slope))
}))
cat(mean(found[1, ]), (used[["user.self"]] + used[["sys.self"]]) / replications * 1e9, "\n")
