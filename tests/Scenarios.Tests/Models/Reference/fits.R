# Writes life.csv, a simulated accelerated test, and fits.tsv, what survreg and optim make of it. Run it in its folder.
library(survival)
set.seed(18)
n <- 60
life <- data.frame(volts = round(runif(n, 200, 400), 1), kelvin = sample(c(393, 423, 453), n, TRUE))
times <- rweibull(n, 1.8, exp(-12 - 0.01 * life$volts + 9000 / life$kelvin))
life$time <- signif(pmin(times, 1500), 5)
life$status <- as.integer(times <= 1500)
write.csv(life, "life.csv", row.names = FALSE, quote = FALSE)

control <- survreg.control(rel.tolerance = 1e-13, maxiter = 200)
line <- function(name, values) cat(name, sprintf("%.12g", values), "\n", sep = "\t")
regression <- function(name, formula, dist) {
  fit <- survreg(formula, life, dist = dist, control = control)
  k <- length(coef(fit))
  line(name, c(fit$loglik[2], coef(fit), sqrt(diag(fit$var))[1:k]))
  invisible(fit)
}

# Cumulative exposure for a gamma law whose shape and rate both change at time 300.
steps <- function(p) {
  age <- qgamma(pgamma(300, p[1], p[2]), p[3], p[4])
  late <- life$time > 300
  x <- ifelse(late, life$time - 300 + age, life$time)
  shape <- ifelse(late, p[3], p[1])
  rate <- ifelse(late, p[4], p[2])
  sum(ifelse(life$status == 1, dgamma(x, shape, rate, log = TRUE), pgamma(x, shape, rate, lower.tail = FALSE, log.p = TRUE)))
}

sink("fits.tsv")
regression("weibull", Surv(time, status) ~ volts + I(1 / kelvin), "weibull")
regression("lognormal", Surv(time, status) ~ volts + I(1 / kelvin), "lognormal")
regression("log-logistic", Surv(time, status) ~ volts + I(1 / kelvin), "loglogistic")
link <- regression("levels", Surv(time, status) ~ I(1 / kelvin), "weibull")
fit <- function(formula) survreg(formula, life, control = control)$loglik[2]
shared <- fit(Surv(time, status) ~ 1)
scales <- fit(Surv(time, status) ~ factor(kelvin))
separate <- fit(Surv(time, status) ~ factor(kelvin) + strata(kelvin))
shapes <- fit(Surv(time, status) ~ I(1 / kelvin) + strata(kelvin))
line("ratios", 2 * c(shapes - link$loglik[2], scales - shared, separate - shared, separate - link$loglik[2]))
minus <- function(u) -steps(c(exp(u[1:2]), 2, exp(u[3])))
best <- optim(log(c(1, 0.002, 0.002)), minus, control = list(reltol = 1e-15, maxit = 5000))
line("steps", c(-best$value, exp(best$par), exp(best$par) * sqrt(diag(solve(optimHess(best$par, minus))))))
both <- fit(Surv(time, status) ~ volts + I(1 / kelvin))
line("coefficients", 2 * (both - c(link$loglik[2], fit(Surv(time, status) ~ volts), shared)))

# A Weibull law at the lowest temperature and a lognormal one at the others, with one scale or each with its own.
apart <- function(rows, dist) survreg(Surv(time, status) ~ 1, life[rows, ], dist = dist, control = control)$loglik[1]
unlike <- apart(life$kelvin == 393, "weibull") + apart(life$kelvin > 393, "lognormal")
at <- function(m) {
  part <- function(rows, d, p) optimize(function(s) sum(with(life[rows, ], ifelse(status == 1, d(time, s), p(time, s)))),
                                        c(0.05, 20), maximum = TRUE, tol = 1e-10)$objective
  part(life$kelvin == 393, function(x, s) dweibull(x, s, exp(m), TRUE), function(x, s) pweibull(x, s, exp(m), FALSE, TRUE)) +
    part(life$kelvin > 393, function(x, s) dlnorm(x, m, s, TRUE), function(x, s) plnorm(x, m, s, FALSE, TRUE))
}
grid <- seq(4, 9, 0.25)  # There are two peaks.
near <- grid[which.max(sapply(grid, at))] + c(-0.25, 0.25)
line("unlike", 2 * (unlike - optimize(at, near, maximum = TRUE, tol = 1e-10)$objective))
sink()
