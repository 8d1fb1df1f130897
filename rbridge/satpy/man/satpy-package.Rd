\name{satpy-package}
\alias{satpy-package}
\alias{satpy}
\docType{package}
\title{Scan Statistics with the satpy Command}
\description{
  satpy finds spatial and space-time clusters. It reads and writes the files of SaTScan.
  This package runs the \command{satpy} command and reads its results into R.
}
\details{
  \code{\link{satpy_run}} runs a project, and \code{\link{satpy_select}} also chooses the largest
  reported cluster size. What they return can be printed and plotted.
  \code{\link{satpy_command}} shows which command they use.

  The command comes with the Python package \code{satpy-scan}. In a terminal,
  \command{satpy init} writes a parameter file to start from; the R package rsatscan can write
  parameter and data files from R.
}
\keyword{package}
