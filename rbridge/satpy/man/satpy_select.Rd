\name{satpy_select}
\alias{satpy_select}
\alias{print.satpy_selection}
\title{Choose the Largest Reported Cluster Size}
\description{
  Runs a purely spatial project once, compares the clusters at several largest reported sizes,
  and gives the results at the size that a criterion prefers.
}
\usage{
satpy_select(prm, criterion = "scic1", ..., sizes = NULL, alpha = 0.05,
             adjacency = NULL, corrected = FALSE)

\method{print}{satpy_selection}(x, ...)
}
\arguments{
  \item{prm, corrected, ...}{As in \code{\link{satpy_run}}.}
  \item{criterion}{One of \code{"gini"}, \code{"scic1"}, \code{"scic2"}, \code{"elbow"},
    \code{"mcs_p"} and \code{"mchs_p"}.}
  \item{sizes}{The sizes to compare, in percent of the population at risk. By default, a range
    from 1 to the project's largest size.}
  \item{alpha}{Clusters with smaller p-values count as significant.}
  \item{adjacency}{For \code{"mchs_p"}, the path of a file that says which locations touch:
    lines of an ID and its neighbours, a \file{.gal} file, or a shapefile of polygons. By default,
    neighbours in the Delaunay graph touch.}
  \item{x}{What \code{satpy_select} returned.}
}
\value{
  A list of class \code{"satpy_selection"}:
  \item{criterion}{The criterion's name.}
  \item{size}{Its size, or \code{NA} if no size has a significant cluster.}
  \item{choices}{Every criterion's size, by name.}
  \item{table}{A data frame with a row for each size: the number of significant clusters, and the
    value of each criterion.}
  \item{result}{The results at the chosen size, as from \code{\link{satpy_run}}.}
}
\seealso{\code{\link{plot.satpy_selection}}}
\examples{
folder <- tempfile()
dir.create(folder)
file.copy(list.files(system.file("example", package = "satpy"), full.names = TRUE), folder)
prm <- file.path(folder, "towns.prm")

if (!inherits(try(satpy_command()), "try-error")) withAutoprint({
  selection <- satpy_select(prm, "gini", sizes = c(5, 10, 20, 50))
  selection
  plot(selection)
})
}
