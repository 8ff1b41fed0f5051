# Writes r-functions.csv, whose lines are R's value and a formula in x = 0.3 and y = 2.5: Rscript r-functions.R
x <- 0.3
y <- 2.5
formulas <- c(
  "log(y, 3)", "log(y, base = x)", "log2(y)", "sign(x - y)", "pmin(x, y) + pmax(x, 1)",
  "asin(x)", "asin(-x / 1e9)", "acos(x)", "acos(-x)", "atan2(x, y)", "atan2(x, -y)", "atan2(-y, -x)",
  "asinh(-y)", "asinh(x / 1e12)", "asinh(y * 1e200)", "acosh(y)", "atanh(x)", "atanh(x / 1e12)",
  "digamma(x)", "digamma(-x)", "trigamma(y)", "trigamma(-y)", "beta(x, y)", "lbeta(y, 1e12 * x)",
  "factorial(y)", "factorial(2 * y)", "choose(4 * y, 3)", "choose(y, 2)",
  "ifelse(x < y, x, y)", "ifelse(x >= y, log(-x), y)", "ifelse(x > 0 & y <= 2.5, 1, 2) * x",
  "ifelse(x == 0.3 && !(y != 2.5), x, y)", "ifelse(x > 1 | y > 3 || x < 0, x, y)", "y * (x < 1) + (y < 1)",
  "ifelse(x < y, 1 - exp(-x), 1 - exp(-y))", "ifelse(y - 2.5, x, y)",
  "pexp(x)", "pexp(x, y)", "pexp(-x, y)", "dexp(x, rate = y, log = TRUE)", "qexp(x, y)",
  "pexp(400 * y, lower.tail = FALSE, log.p = TRUE)", "pweibull(x, y)", "pweibull(x / 1e20, scale = 3, y)",
  "pweibull(y, 2, x, FALSE)", "pweibull(y, 2, x, lower = F, log = T)", "dweibull(x, y, 2)", "dweibull(-x, y)",
  "qweibull(x, y, 2, lower.tail = FALSE)", "pgamma(x, y)", "pgamma(x, y, 2)", "pgamma(x, y, scale = 2)",
  "pgamma(40 * y, shape = x, rate = 2, lower.tail = FALSE)", "dgamma(x, y, 2)", "dgamma(x, y, scale = 2, log = TRUE)",
  "pchisq(y, 3)", "dchisq(y, df = 3)", "pnorm(x, y, 2)", "pnorm(-20 * y, log.p = TRUE)", "dnorm(x)",
  "dnorm(x, sd = y)", "qnorm(x, 1, y)", "qnorm(-400 * y, log.p = TRUE)", "plnorm(x)", "plnorm(-x)",
  "plnorm(y, x, 2, FALSE)", "dlnorm(y, meanlog = x, sdlog = 2)", "qlnorm(x, 1, y)", "plogis(x, 1, y)",
  "dlogis(x, 1, y)", "qlogis(x)", "pbeta(x, y, 2)", "pbeta(y, x, 2)", "pbeta(-y, x, 2)",
  "pbeta(x, 2, 400 * y, lower.tail = FALSE, log.p = TRUE)", "dbeta(x, shape1 = y, shape2 = 2)", "dbeta(y, 2, 2)",
  "punif(x, 0, y)", "punif(y)", "dunif(x, max = y)", "dunif(y)"
)
values <- sapply(formulas, function(text) eval(parse(text = text)))
writeLines(sprintf("%.17g,%s", values, formulas), "r-functions.csv")
