# Runs against the program, which SIMFARM or the PATH must name. Each start of it costs time, so calls do double duty.
library(simfarm)

# R CMD check sets this to a file that other R processes would not find.
Sys.unsetenv("R_TESTS")

near <- function(x, y, tolerance) length(x) == length(y) && isTRUE(all(abs(x / y - 1) < tolerance))
error_of <- function(code) tryCatch(code, error = identity)
fails <- function(code, text) grepl(text, conditionMessage(error_of(code)), fixed = TRUE)

# Differences from the order of additions and from reading decimals.
rounding <- 1e-12

## A study with a function that uses a global function, a global value, an argument of its maker and a package

library(splines)
one <- 1
total_time <- function(rows) sum(rows$lower * rows$count) * one * max(bs(0:3))
make <- function(shift) function(sample) {
  estimate <- total_time(sample$rows) / (length(sample$times) + shift)
  c(scale = estimate)
}
study <- list(family = "exponential", theta = c(scale = 1 / 3), replications = 1e5,
              censoring = data.frame(scheme = "type-2", n = c(6, 9), r = c(4, 5)),
              methods = list("mle", total = make(0)))
out <- file.path(tempdir(), "it's a folder")
results <- simfarm_run(study, out, replications = 20, seed = 7, threads = 1)
points <- subset(results$summary, is.na(interval))
stopifnot(
  identical(points$n, c(6L, 6L, 9L, 9L)), near(points$truth, rep(1 / 3, 4), 1e-15), points$failed == 0,
  # The search for the maximum stops at about this accuracy.
  near(points$mse[points$method == "total"], points$mse[points$method == "mle"], 1e-7))

estimates <- simfarm_replications(results, c("method=total", "n=9"))
estimates <- subset(estimates, is.na(interval))
samples <- subset(simfarm_samples(results), cell == 2)
stopifnot(
  estimates$status == "ok", sum(samples$count[samples$upper == Inf]) == 4 * 20,
  near(estimates$estimate, vapply(split(samples, samples$replication), total_time, 0) / 5, rounding))

## The script stays the same, so that a run resumes, until something that the function uses changes

script_of <- function(f) readLines(simfarm:::write_script(f, "f", tempdir()))
before <- script_of(make(0))
estimate <- rows <- "global, but not used by the function"
total_time <- compiler::cmpfun(total_time)
stopifnot(identical(script_of(make(0)), before), !identical(script_of(make(1)), before))
one <- 2
stopifnot(!identical(script_of(make(0)), before))

## What a function takes along

alone <- function(f, ...) {
  copy <- unserialize(serialize(simfarm:::pack(f)$estimator, NULL))
  saved <- as.list(globalenv())
  on.exit(list2env(saved, globalenv()))
  rm(list = names(saved), envir = globalenv())
  copy(...)
}
k <- 10
steps <- list(twice = function(x) 2 * x * k)
state <- list2env(list(get = function() k))
product <- function(n) if (n == 0) k else n * product(n - 1)
passing <- function(unused, ...) function(x) sum(x, ...)
stopifnot(
  alone(function() {
    k <- k + 1
    k
  }) == 11,
  alone(function(x = k) {
    if (x < 0) k <- 0
    x + k
  }) == 20,
  alone(function() steps$twice(1) + state$get()) == 30,
  alone(function() do.call("product", list(3))) == 60,
  alone(Vectorize(product), 0:1) == 10,
  alone(passing(, k, NA, na.rm = TRUE), 1) == 11)

## Fits agree with closed forms and with survreg

times <- c(1.1, 2.3, 2.9, 3.8, 4.4, 5.6, 6.1, 7.5)
mle <- function(fit) subset(fit$estimates, is.na(interval))$estimate
fit <- simfarm_fit(times, c("exponential", "lognormal"))
logs <- log(times)
stopifnot(
  identical(fit$families$family, c("lognormal", "exponential")),
  near(mle(fit), c(mean(logs), sqrt(mean((logs - mean(logs))^2)), mean(times)), 1e-7),
  near(fit$families$log_likelihood[2], -8 * (log(mean(times)) + 1), 1e-10),
  any(grepl("lognormal", capture.output(fit))))

if (requireNamespace("survival")) {
  Surv <- survival::Surv
  status <- c(1, 0, 1, 1, 0, 1, 1, 0)
  for (data in list(Surv(times, status), Surv(times, status, type = "left"),
                    Surv(c(NA, 1, 2, 3, 4, 5), c(2, 1, 4, NA, 7, 5), type = "interval2"))) {
    peer <- survival::survreg(data ~ 1)
    # survreg stops when the log-likelihood changes by 1e-9.
    stopifnot(near(mle(simfarm_fit(data, "weibull")), c(1 / peer$scale, exp(coef(peer))), 1e-5))
  }
  late <- simfarm_fit(Surv(1:8, times + 1:8, status), "exponential")
  stopifnot(near(mle(late), sum(times) / sum(status), 1e-7))
}

## Families and plans

typed <- list(parameters = list(rate = "positive"), survival = "exp(-rate * x)")
plans <- simfarm_design(list(family = "exponential", design = list(
  scheme = "type-2", n = 5, criterion = "a-optimal", at = c(scale = 2))))
stopifnot(
  # Integrals are good to about eight digits.
  near(simfarm_describe(typed, list(rate = c(2, 4)))$variance, 1 / c(4, 16), 1e-7),
  near(plans$criterion, 4 / plans$observed, 1e-7))

## Errors

study$methods <- "mlee"
slip <- error_of(simfarm_run(study))
stopifnot(
  inherits(slip, "simfarm_error"), slip$status == 2,
  startsWith(conditionMessage(slip), "methods: there is no method 'mlee'"),
  fails(simfarm_fit(c(1, -2, 3), "weibull"), "data[2]: "),
  fails(simfarm_fit(c(1, 2, NA), "weibull"), "data[3] is NA"),
  fails(simfarm_fit(times, "weibull", methods = list(function(sample) 1)), "a name of its own"),
  fails(simfarm_run(list(family = list(cdf = ~x))), "family: this holds a formula"))
Sys.setenv(SIMFARM = "absent")
stopifnot(fails(simfarm("list"), "SIMFARM names 'absent'"))
