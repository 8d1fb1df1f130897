# Maps of clusters, the replicates, and the size criteria, in base graphics.

earth_radius_km <- 6367
muted <- "grey55"

plot.satpy_result <- function(x, kind = NULL, ..., alpha = 0.05, add = FALSE) {
  if (is.null(kind)) kind <- if (nrow(mapped_clusters(x))) "map" else "replicates"
  switch(match.arg(kind, c("map", "replicates")),
    map = plot_map(x, alpha, add, list(...)),
    replicates = plot_replicates(x, alpha, list(...))
  )
  invisible(x)
}

# The horizontal and the vertical coordinates of a table's rows.
positions <- function(table) {
  across <- intersect(c("LONGITUDE", "X", "LOC_LONG", "LOC_X"), names(table))
  up <- intersect(c("LATITUDE", "Y", "LOC_LAT", "LOC_Y"), names(table))
  if (length(across)) cbind(table[[across]], table[[up]]) else matrix(0, 0, 2)
}

mapped_clusters <- function(result) {
  if (!is.data.frame(result$col) || !nrow(positions(result$col))) {
    return(data.frame())
  }
  result$col[!is.na(positions(result$col)[, 1]), ]
}

is_significant <- function(clusters, alpha) is.na(clusters$P_VALUE) | clusters$P_VALUE < alpha

cluster_colours <- function(clusters, alpha) {
  palette <- grDevices::palette.colors(8, "Okabe-Ito")[c(7, 6, 4, 8, 2, 3)]
  ifelse(is_significant(clusters, alpha), rep_len(palette, nrow(clusters)), muted)
}

# A cluster's circle or ellipse. Clusters on a network have none.
outline <- function(cluster) {
  turn <- seq(0, 2 * pi, length.out = 181)
  centre <- positions(cluster)
  radius <- c(cluster$RADIUS, cluster$E_MINOR, NA)[1]
  if (!is.null(cluster$LATITUDE)) {
    return(circle_on_globe(centre * pi / 180, radius / earth_radius_km, turn) * 180 / pi)
  }
  long <- c(cluster$E_MAJOR, radius)[1] * cos(turn)
  short <- radius * sin(turn)
  angle <- c(cluster$E_ANGLE, 0)[1] * pi / 180
  cbind(
    centre[1] + long * cos(angle) - short * sin(angle),
    centre[2] + long * sin(angle) + short * cos(angle)
  )
}

# Everything is in radians.
circle_on_globe <- function(centre, radius, bearing) {
  latitude <- asin(sin(centre[2]) * cos(radius) + cos(centre[2]) * sin(radius) * cos(bearing))
  east <- sin(bearing) * sin(radius) * cos(centre[2])
  cbind(centre[1] + atan2(east, cos(radius) - sin(centre[2]) * sin(latitude)), latitude)
}

plot_map <- function(result, alpha, add, options) {
  clusters <- mapped_clusters(result)
  if (!nrow(clusters)) fail("There is no cluster with coordinates to draw.")
  outlines <- lapply(seq_len(nrow(clusters)), function(i) outline(clusters[i, ]))
  members <- positions(result$gis)
  colours <- cluster_colours(clusters, alpha)
  significant <- is_significant(clusters, alpha)
  if (!add) {
    everything <- do.call(rbind, c(outlines, list(members, positions(clusters))))
    start_map(everything, geographic = !is.null(clusters$LATITUDE), alpha, options)
  }
  for (i in rev(seq_along(outlines))) {
    fill <- if (significant[i]) grDevices::adjustcolor(colours[i], 0.12) else NA
    graphics::polygon(outlines[[i]], border = colours[i], col = fill, lty = 2 - significant[i])
  }
  if (nrow(members)) {
    own <- colours[match(result$gis$CLUSTER, clusters$CLUSTER)]
    graphics::points(members, pch = 16, cex = 0.8, col = own)
  }
  graphics::text(positions(clusters), labels = clusters$CLUSTER, pos = 3, font = 2, xpd = TRUE)
}

start_map <- function(everything, geographic, alpha, options) {
  middle <- mean(range(everything[, 2], na.rm = TRUE))
  defaults <- list(
    x = everything, type = "n", las = 1,
    asp = if (geographic) 1 / cos(middle * pi / 180) else 1,
    xlab = if (geographic) "Longitude" else "x",
    ylab = if (geographic) "Latitude" else "y",
    main = paste0("Clusters (in colour: p < ", alpha, ")")
  )
  do.call(graphics::plot.default, utils::modifyList(defaults, options))
}

plot_replicates <- function(result, alpha, options) {
  if (!is.data.frame(result$llr) || !nrow(result$llr)) fail("There are no replicates to draw.")
  maxima <- result$llr[[1]]
  clusters <- if (is.data.frame(result$col)) result$col else data.frame()
  statistics <- if (is.null(clusters$TEST_STAT)) clusters$LLR else clusters$TEST_STAT
  bars <- graphics::hist(maxima, plot = FALSE)
  defaults <- list(
    x = bars, xlim = range(bars$breaks, statistics), col = "grey85", border = "white", las = 1,
    xlab = "Largest statistic", ylab = "Replicates", main = "Replicates and clusters"
  )
  do.call(plot, utils::modifyList(defaults, options))
  if (length(statistics)) {
    graphics::abline(v = statistics, col = cluster_colours(clusters, alpha), lwd = 2)
    graphics::mtext(clusters$CLUSTER, side = 3, at = statistics, cex = 0.8)
  }
}

plot.satpy_selection <- function(x, ...) {
  criteria <- Filter(function(name) any(is.finite(x$table[[name]])), names(x$choices))
  if (!length(criteria)) fail("No size has a cluster, so there are no criteria to draw.")
  earlier <- graphics::par(mfrow = grDevices::n2mfrow(length(criteria)), mar = c(4, 4, 2.5, 1))
  on.exit(graphics::par(earlier))
  for (name in criteria) {
    size <- x$choices[[name]]
    colour <- if (name == x$criterion) "#D55E00" else "grey30"
    defaults <- list(
      x = x$table$size, y = x$table[[name]], type = "o", pch = 16, col = colour, las = 1,
      xlab = "Largest reported size (%)", ylab = "", col.main = colour,
      main = if (is.na(size)) name else paste0(name, ": ", size, "%")
    )
    do.call(graphics::plot.default, utils::modifyList(defaults, list(...)))
    graphics::abline(v = size, col = colour, lty = 2)
  }
  invisible(x)
}
