# Install the R package, with a note of where the satpy command is.
# Arguments: the package's folder, the command, and optionally a library.

arguments <- commandArgs(trailingOnly = TRUE)

default_library <- function() {
  first <- .libPaths()[1]
  if (file.access(first, mode = 2) == 0) {
    return(first)
  }
  strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep, fixed = TRUE)[[1]][1]
}

destination <- if (length(arguments) > 2) arguments[3] else default_library()
dir.create(destination, recursive = TRUE, showWarnings = FALSE)
if (!dir.exists(destination) || file.access(destination, mode = 2) != 0) {
  stop("Cannot write to the library ", destination, ". Name another.", call. = FALSE)
}

copy <- file.path(tempdir(), "satpy")
stopifnot(file.copy(arguments[1], tempdir(), recursive = TRUE, copy.mode = FALSE))
dir.create(file.path(copy, "inst"), showWarnings = FALSE)
writeLines(arguments[2], file.path(copy, "inst", "command"))

words <- c("CMD", "INSTALL", paste0("--library=", normalizePath(destination)), copy)
status <- system2(file.path(R.home("bin"), "R"), shQuote(words))
if (status == 0) cat("The R package satpy is in ", destination, ".\n", sep = "")
quit(status = status)
