# R's half of converting values: what R knows best about its own classes.
# incoming.py and outgoing.py call these functions.

# Text as codes and distinct values, which cross to Python far faster than single strings.
coded_text <- function(x) {
  x <- as.character(x)
  distinct <- unique(x[!is.na(x)])
  list(codes = match(x, distinct), distinct = as_utf8(distinct))
}

# In the C locale R cannot translate text, but what it has read there is nearly always UTF-8.
as_utf8 <- function(x) {
  x <- as.character(x)
  if (length(x) && !l10n_info()[["Latin-1"]]) {
    Encoding(x)[Encoding(x) == "unknown" & validUTF8(x)] <- "UTF-8"
  }
  iconv(enc2utf8(x), "UTF-8", "UTF-8", sub = "byte")
}

# The way back. In the C locale, text marked as UTF-8 would equal no ID and open no file.
as_local <- function(x) {
  if (!l10n_info()[["UTF-8"]] && !l10n_info()[["Latin-1"]]) Encoding(x) <- "unknown"
  x
}

names_of <- function(x) as_utf8(names(x))

levels_of <- function(x) as_utf8(levels(x))

# Automatic row names are the row numbers, as R's users expect them in messages.
row_labels <- function(x) attr(x, "row.names")

# Seconds since 1970 and a time zone. Without a zone, they are seconds on the local clock.
clock_of <- function(x) {
  x <- as.POSIXct(x)
  zone <- c(attr(x, "tzone"), "")[1]
  if (nzchar(zone)) {
    return(list(as.numeric(x), zone))
  }
  local <- as.POSIXlt(x)
  list(as.numeric(as.Date(local)) * 86400 + local$hour * 3600 + local$min * 60 + local$sec, "")
}

times_from <- function(seconds, zone) {
  if (nzchar(zone)) {
    return(.POSIXct(seconds, zone))
  }
  clock <- as.POSIXlt(.POSIXct(seconds, "UTC"))
  whole <- ISOdatetime(clock$year + 1900, clock$mon + 1, clock$mday, clock$hour, clock$min, 0)
  .POSIXct(as.numeric(whole) + clock$sec, "")
}

# A column that is itself a table or a matrix becomes several columns.
flat_columns <- function(x) {
  columns <- lapply(seq_along(x), function(i) {
    column <- .subset2(x, i)
    if (length(dim(column)) < 2) {
      return(structure(list(column), names = names(x)[i]))
    }
    parts <- flat_columns(if (is.data.frame(column)) column else as.data.frame(unclass(column)))
    structure(parts, names = paste0(names(x)[i], if (length(parts) > 1) paste0(".", names(parts))))
  })
  c(list(), unlist(columns, recursive = FALSE))
}

# spdep's neighbour lists hold positions, and 0 for a region without neighbours.
neighbour_pairs <- function(nb) {
  ids <- attr(nb, "region.id")
  if (is.null(ids)) ids <- seq_along(nb)
  from <- rep(seq_along(nb), lengths(unclass(nb)))
  to <- unlist(unclass(nb))
  data.frame(from = ids[from[to > 0]], to = ids[to[to > 0]])
}

geometry_of <- function(x) {
  shapes <- sf::st_geometry(x)
  crs <- sf::st_crs(shapes)
  list(attr(x, "sf_column"), sf::st_as_binary(shapes, hex = TRUE), if (is.na(crs)) "" else crs$wkt)
}

without_geometry <- function(x) sf::st_drop_geometry(x)

with_geometry <- function(table, name, hex, crs) {
  shapes <- sf::st_as_sfc(structure(as.list(hex), class = "WKB"))
  table[[name]] <- if (nzchar(crs)) sf::st_set_crs(shapes, crs) else shapes
  sf::st_sf(table, sf_column_name = name)
}

factor_from <- function(codes, levels, ordered) {
  structure(codes, levels = levels, class = c(if (ordered) "ordered", "factor"))
}

# `rows` is a number of rows, or their names.
table_from <- function(columns, names, rows) {
  if (!is.character(rows)) rows <- .set_row_names(rows)
  structure(columns, names = names, row.names = rows, class = "data.frame")
}
