\name{simfarm}
\alias{simfarm}
\title{Run Any Command of the Program}
\description{
  Starts the \command{simfarm} program, for example to write tables or a report.
}
\usage{
simfarm(...)
}
\arguments{
  \item{...}{The words of the command line. They need no quotes for the shell.}
}
\details{
  All functions of this package use the program that the environment variable \env{SIMFARM} names, or else
  \command{simfarm} on the \env{PATH}.

  The program's notes and progress become messages, and its warnings become warnings. If it fails, there is an error of
  class \code{simfarm_error} with its message. The error's \code{status} is the exit code, which is 2 for bad input.
}
\value{
  The lines that the program printed.
}
\examples{
\dontrun{
simfarm("list", "families")
simfarm("table", "results/study", "--out", "tables.tex")
}
}
