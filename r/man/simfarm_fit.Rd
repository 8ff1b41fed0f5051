\name{simfarm_fit}
\alias{simfarm_fit}
\title{Fit Lifetime Data}
\description{
  Gives estimates, intervals and goodness of fit for one or several families.
}
\usage{
simfarm_fit(data, family = NULL, ..., with = NULL, report = NULL)
}
\arguments{
  \item{data}{A numeric vector of failure times; a \code{Surv} object; a data frame with the columns of a data file; a
    list such as \code{list(times = x, n = 20)}, as the \code{data} of an analysis file; or the path of a data file or
    an analysis file.}
  \item{family}{The names of families, or a list that defines one.}
  \item{...}{Other keys of an analysis file, such as \code{methods}, \code{priors}, \code{targets} and \code{level}.}
  \item{with}{Functions or scripts, as in \code{\link{simfarm_run}}.}
  \item{report}{The path of an HTML page with plots, to be written.}
}
\details{
  A \code{Surv} object may be right-, left- or interval-censored. In the counting form, each row is a unit that came
  under observation at its start time. If the status is a factor, its levels after the first are the \code{causes}.
}
\value{
  A list of the data frames \code{estimates} (a row for each estimate or interval), \code{families} (goodness of fit,
  ordered by AIC), \code{groups}, \code{tests} and \code{diagnostics}, and the list \code{data} of counts.
}
\examples{
\dontrun{
fit <- simfarm_fit(with(survival::lung, survival::Surv(time, status)), c("weibull", "gamma"))
fit$families[c("family", "aic")]
}
}
