# Running a project, and choosing its reported size.

# The tables that summary() and plot() need.
wanted_tables <- list(
  MostLikelyClusterEachCentroidDBase = TRUE,
  CensusAreasReportedClustersDBase = TRUE,
  SaveSimLLRsDBase = TRUE
)

satpy_run <- function(prm, ..., corrected = FALSE) {
  printed <- run_command(project_words(prm, list(...), corrected))
  read_result(report_in(printed), prm)
}

satpy_select <- function(prm, criterion = "scic1", ..., sizes = NULL, alpha = 0.05,
                         adjacency = NULL, corrected = FALSE) {
  criterion <- chartr("-", "_", tolower(criterion))  # the papers write MCS-P
  if (!is.null(adjacency)) adjacency <- path.expand(adjacency)
  own <- list(criterion = criterion, sizes = sizes, alpha = alpha, adjacency = adjacency)
  printed <- run_command(c("select", project_words(prm, list(...), corrected), as_options(own)))
  report <- report_in(printed)
  table <- utils::read.csv(paste0(stem_of(report), ".sizes.csv"), colClasses = "numeric")
  table$clusters <- as.integer(table$clusters)
  choices <- choices_in(printed, setdiff(names(table), c("size", "clusters")))
  selection <- list(
    criterion = criterion, size = choices[[criterion]], choices = choices, table = table,
    result = read_result(report, prm)
  )
  structure(selection, class = "satpy_selection")
}

project_words <- function(prm, overrides, corrected) {
  if (!is.character(prm) || length(prm) != 1 || !file.exists(prm)) {
    fail("There is no parameter file ", deparse1(prm), ".")
  }
  if (!isTRUE(corrected) && !isFALSE(corrected)) fail("corrected must be TRUE or FALSE.")
  tables <- wanted_tables[!tolower(names(wanted_tables)) %in% tolower(names(overrides))]
  c(normalizePath(prm), as_options(overrides), as_options(tables), if (corrected) "--corrected")
}

report_in <- function(printed) {
  opening <- "The report is in "
  line <- utils::tail(printed[startsWith(printed, opening)], 1)
  report <- substring(line, nchar(opening) + 1)
  if (!isTRUE(file.exists(report))) {
    fail(satpy_command(), " wrote no report. It printed:\n", paste(printed, collapse = "\n"))
  }
  report
}

# From a line such as "Each criterion's size: gini 10%, scic1 12.5%." One with no choice is NA.
choices_in <- function(printed, criteria) {
  line <- printed[startsWith(printed, "Each criterion's size: ")][1]
  size_of <- function(name) regmatches(line, regexec(paste0(" ", name, " ([^ ]+)%"), line))[[1]][2]
  vapply(criteria, function(name) as.numeric(size_of(name)), 0)
}

read_result <- function(report, prm) {
  structure(read_slots(report, readLines(prm, warn = FALSE)), class = "satpy_result")
}

print.satpy_selection <- function(x, ...) {
  print(x$table, row.names = FALSE, digits = 6)
  cat("\nEach criterion's size, in percent:\n")
  print(x$choices)
  if (is.na(x$size)) {
    cat("\n", x$criterion, " chooses no size.\n", sep = "")
  } else {
    cat("\n", x$criterion, " chooses ", x$size, "%.\n", sep = "")
  }
  invisible(x)
}
