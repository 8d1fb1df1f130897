\name{satpy_run}
\alias{satpy_run}
\alias{print.satpy_result}
\alias{summary.satpy_result}
\title{Run a Project}
\description{
  Runs the analysis in a SaTScan parameter file, and reads the results.
}
\usage{
satpy_run(prm, ..., corrected = FALSE)

\method{print}{satpy_result}(x, ...)
\method{summary}{satpy_result}(object, ...)
}
\arguments{
  \item{prm}{The path of the parameter file.}
  \item{...}{Keys of the parameter file to override, such as \code{MonteCarloReps = 99}. Values
    may be text, numbers, dates, \code{TRUE} or \code{FALSE}. The methods ignore these arguments.}
  \item{corrected}{Whether to mend SaTScan's known defects. By default they are repeated, with a
    warning.}
  \item{x, object}{What \code{satpy_run} returned.}
}
\details{
  The result files are written where the key \code{ResultsFile} says, and stay there. The dBase
  tables of clusters, their locations and the replicates are always among them, unless \code{...}
  switches them off.

  A run that fails raises an error of class \code{"satpy_error"} with satpy's message. Its
  warnings have the class \code{"satpy_warning"}.

  \code{print} shows the report; \code{summary} shows its summary of the data and the clusters.
}
\value{
  A list of class \code{"satpy_result"}, with the elements that rsatscan's results have. A table
  that the run did not write is \code{NA}.
  \item{main}{The lines of the report.}
  \item{col}{A data frame with a row for each cluster.}
  \item{rr}{Each location's risk, with \code{IncludeRelativeRisksCensusAreasDBase = TRUE}.}
  \item{gis}{A row for each location in each cluster.}
  \item{llr}{The largest statistic of each replicate.}
  \item{sci}{The clusters by data set and category, with
    \code{MostLikelyClusterCaseInfoEachCentroidDBase = TRUE}.}
  \item{shapeclust}{The clusters as an sf table, with \code{OutputShapefiles = TRUE}, for
    latitudes and longitudes. \code{NULL} if the package sf is needed and missing.}
  \item{prm}{The lines of the parameter file.}
}
\seealso{\code{\link{plot.satpy_result}}, \code{\link{satpy_select}}}
\examples{
folder <- tempfile()
dir.create(folder)
file.copy(list.files(system.file("example", package = "satpy"), full.names = TRUE), folder)
prm <- file.path(folder, "towns.prm")

if (!inherits(try(satpy_command()), "try-error")) withAutoprint({
  result <- satpy_run(prm, MonteCarloReps = 99)
  summary(result)
  plot(result)
})
}
