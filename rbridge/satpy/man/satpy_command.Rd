\name{satpy_command}
\alias{satpy_command}
\title{Find the satpy Command}
\description{Gives the path of the command that this package runs.}
\usage{satpy_command()}
\details{
  The command is the first of these:
  \enumerate{
    \item the option \code{satpy.command};
    \item the environment variable \env{SATPY_COMMAND};
    \item the command beside the \command{satpy-r} that installed this package;
    \item \command{satpy} on the \env{PATH}.
  }
  If the option or the variable is set and names no command, the others are not tried.
}
\value{The path. If there is no command, an error of class \code{"satpy_error"} is raised.}
\examples{
try(satpy_command())
}
