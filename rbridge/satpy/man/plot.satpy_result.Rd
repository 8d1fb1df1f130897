\name{plot.satpy_result}
\alias{plot.satpy_result}
\alias{plot.satpy_selection}
\title{Plot Clusters, Replicates and Size Criteria}
\description{
  For a result, draws a map of the clusters and their locations, or a histogram of the replicates
  with a line for each cluster. For a selection, draws each criterion against the size.
}
\usage{
\method{plot}{satpy_result}(x, kind = NULL, ..., alpha = 0.05, add = FALSE)
\method{plot}{satpy_selection}(x, ...)
}
\arguments{
  \item{x}{What \code{\link{satpy_run}} or \code{\link{satpy_select}} returned.}
  \item{kind}{\code{"map"} or \code{"replicates"}. By default the map, if a cluster has
    coordinates.}
  \item{...}{Graphical parameters, such as \code{main} and \code{xlim}.}
  \item{alpha}{Clusters with smaller p-values, or with none, are in colour; the others are grey.}
  \item{add}{Whether to draw the map over the present plot, such as one of county borders.}
}
\value{\code{x}, invisibly.}
\seealso{The examples of \code{\link{satpy_run}} and \code{\link{satpy_select}}.}
