\name{simfarm_describe}
\alias{simfarm_describe}
\alias{simfarm_design}
\title{Describe a Family, or Rank Censoring Plans}
\description{
  \code{simfarm_describe} gives a family's moments, quartiles, mode and the shape of its hazard.
  \code{simfarm_design} ranks censoring plans by how much they will tell.
}
\usage{
simfarm_describe(family, theta = NULL, targets = NULL)
simfarm_design(plan)
}
\arguments{
  \item{family}{The name of a family, or a list that defines one. Without \code{theta}, the path of a study file.}
  \item{theta}{The parameters. The vectors of a list are crossed, and a data frame has a row for each point.}
  \item{targets}{Further columns, such as \code{"mrl(2)"}.}
  \item{plan}{The path of a plan file, or a list with the same keys.}
}
\value{
  A data frame with a row for each point of \code{theta}, or for each plan.
}
\examples{
\dontrun{
simfarm_describe("weibull", list(shape = c(0.5, 2), scale = 1))
simfarm_design(list(family = "weibull", design = list(
  scheme = "doubly", n = 20, observed = 12, at = list(shape = 2, scale = 1))))
}
}
