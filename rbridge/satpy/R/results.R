# Result files as a list with rsatscan's slots. satpy-r uses this file too.

slot_endings <- c(
  col = ".col.dbf", rr = ".rr.dbf", gis = ".gis.dbf", llr = ".llr.dbf", sci = ".sci.dbf",
  shapeclust = ".col.shp"
)

stem_of <- function(report) sub("\\.[^./\\\\]*$", "", report)

read_slots <- function(report, prm, quiet = TRUE) {
  main <- readLines(report, warn = FALSE)
  read_slot <- function(ending) {
    path <- paste0(stem_of(report), ending)
    # A file that the report does not list, itself or as a shapefile, was left by an earlier run.
    listed_as <- c(ending, sub("dbf$", "shp", ending))
    is_listed <- any(grepl(paste0(listed_as, "$", collapse = "|"), main, useBytes = TRUE))
    if (!is_listed || !file.exists(path)) {
      NA
    } else if (endsWith(ending, ".dbf")) {
      foreign::read.dbf(path)
    } else if (requireNamespace("sf", quietly = TRUE)) {
      sf::st_read(path, quiet = quiet)
    }
  }
  c(list(main = main), lapply(slot_endings, read_slot), list(prm = prm))
}

print.satpy_result <- function(x, ...) {
  writeLines(x$main)
  invisible(x)
}

summary.satpy_result <- function(object, ...) {
  rules <- grep("^_{20}", object$main, useBytes = TRUE)
  heading <- 8
  writeLines(object$main[seq(heading + 1, rules[rules > heading][2])])
  if (is.data.frame(object$col)) {
    shown <- c(
      "CLUSTER", "LOC_ID", "NUMBER_LOC", "START_DATE", "END_DATE", "OBSERVED", "EXPECTED",
      "REL_RISK", "MEAN_IN", "MEAN_OUT", "LLR", "TEST_STAT", "P_VALUE", "RECURR_INT"
    )
    clusters <- object$col[intersect(shown, names(object$col))]
    cat("\n")
    if (nrow(clusters)) print(clusters, row.names = FALSE, digits = 4) else cat("No clusters.\n")
  }
  invisible(object)
}
