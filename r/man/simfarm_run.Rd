\name{simfarm_run}
\alias{simfarm_run}
\alias{simfarm_results}
\alias{simfarm_replications}
\alias{simfarm_samples}
\title{Run a Simulation Study}
\description{
  \code{simfarm_run} runs a study, and \code{simfarm_results} opens one that is finished.
  \code{simfarm_replications} gives every estimate, and \code{simfarm_samples} every sample.
}
\usage{
simfarm_run(study, out = tempfile("results-"), with = NULL,
            replications = NULL, seed = NULL, threads = NULL,
            timeout = NULL, fresh = FALSE)
simfarm_results(folder)
simfarm_replications(results, where = NULL)
simfarm_samples(study, replications = NULL, seed = NULL)
}
\arguments{
  \item{study}{The path of a study file, or a list with the same keys. Its \code{methods} may hold functions, each with
    a name. \code{simfarm_samples} also takes results.}
  \item{out, folder}{The folder of the results. A run into the same folder computes only what is missing. The default
    is deleted when R ends.}
  \item{with}{A named list of the functions that a study file names as methods, or paths of R and Python scripts.}
  \item{replications, seed}{These replace the study's settings.}
  \item{threads}{By default, all CPUs. The results do not depend on it.}
  \item{timeout}{The seconds that a function may take for one sample.}
  \item{fresh}{Whether to delete the folder's earlier work first.}
  \item{results}{What \code{simfarm_run} returned, or its folder.}
  \item{where}{Conditions such as \code{c("n=50", "target=shape")}.}
}
\details{
  A function gets a list with \code{times} (the observed failures, in order), \code{rows} (a data frame of
  \code{lower}, \code{upper} and \code{count}) and \code{settings}. It returns numbers named by parameter or target.

  It runs in other R processes. They get a copy of the variables and functions that its code names, and attach the
  packages that it uses. They do not get what is found only while it runs, as by \code{get("x")} or as an S3 method
  of your own, or code compiled in this session. Put those in a script, and give its path in \code{with}.
}
\value{
  \code{simfarm_run} and \code{simfarm_results} return a list with the data frame \code{summary} and the path
  \code{folder}. It prints as the study's tables. A row of \code{summary} is one estimator or interval of one target in
  one cell.

  \code{simfarm_replications} returns a data frame with the same labels, and \code{replication}, \code{truth},
  \code{estimate}, \code{lower}, \code{upper} and \code{status}.

  \code{simfarm_samples} returns a data frame of \code{cell}, \code{replication}, \code{lower}, \code{upper} and
  \code{count}, and \code{group} or \code{cause} if the model has them. Equal ends are a failure, and an open end is
  infinite.
}
\seealso{\code{\link{simfarm}} for how the program is found, and for errors.}
\examples{
\dontrun{
by_median <- function(sample) c(scale = median(sample$times) / log(2))
results <- simfarm_run(list(
  family = "exponential", theta = list(scale = 2),
  censoring = list(scheme = "complete", n = c(20, 50)),
  methods = list("mle", by_median = by_median)))
results$summary[c("n", "method", "bias", "mse")]
}
}
