# Finding and running the satpy command.

satpy_command <- function() {
  chosen <- c(getOption("satpy.command"), Sys.getenv("SATPY_COMMAND"))
  chosen <- chosen[nzchar(chosen)]
  # A command that the user chose is never passed over for another.
  candidates <- if (length(chosen)) chosen[1] else c(command_at_installation(), "satpy")
  found <- Sys.which(path.expand(candidates))
  if (!any(nzchar(found))) {
    fail(
      "Cannot find the satpy command as ", paste(dQuote(candidates, FALSE), collapse = " or "),
      ". Give its full path in options(satpy.command = ) or in the variable SATPY_COMMAND."
    )
  }
  unname(found[nzchar(found)][1])
}

command_at_installation <- function() {
  note <- system.file("command", package = "satpy")
  if (nzchar(note)) readLines(note, n = 1)
}

fail <- function(...) stop(errorCondition(paste0(...), class = "satpy_error"))

# Returns what the command printed. Its warnings and errors become R's.
run_command <- function(words) {
  command <- satpy_command()
  output <- tempfile()
  errors <- tempfile()
  on.exit(unlink(c(output, errors)))
  # On Windows, Python would write to a file in another encoding than R's.
  if (l10n_info()[["UTF-8"]] && !nzchar(Sys.getenv("PYTHONIOENCODING"))) {
    Sys.setenv(PYTHONIOENCODING = "utf-8")
    on.exit(Sys.unsetenv("PYTHONIOENCODING"), add = TRUE)
  }
  status <- suppressWarnings(system2(command, shQuote(words), stdout = output, stderr = errors))
  said <- messages_in(readLines(errors, warn = FALSE))
  is_warning <- startsWith(said, "Warning: ")
  for (text in said[is_warning]) {
    warning(warningCondition(sub("^Warning: ", "", text), class = "satpy_warning"))
  }
  if (status != 0) {
    reasons <- sub("^Error: ", "", said[!is_warning])
    if (!length(reasons)) reasons <- paste0(command, " stopped with status ", status, ".")
    fail(paste(reasons, collapse = "\n"))
  }
  readLines(output, warn = FALSE)
}

# A message may run over several lines.
messages_in <- function(lines) {
  lines <- lines[!startsWith(lines, "Compiling ")]
  message_number <- cumsum(grepl("^(Warning|Error): ", lines, useBytes = TRUE))
  unname(vapply(split(lines, message_number), paste, "", collapse = "\n"))
}

# Named values as --Key=value, in the notation of parameter files. NULL is left out.
as_options <- function(values) {
  if (length(values) && (is.null(names(values)) || !all(nzchar(names(values))))) {
    fail("Name each parameter to override, as in MonteCarloReps = 99.")
  }
  values <- Filter(Negate(is.null), values)
  texts <- vapply(seq_along(values), function(i) as_text(values[[i]], names(values)[i]), "")
  sprintf("--%s=%s", names(values), texts)
}

as_text <- function(value, name) {
  if (!is.atomic(value) || anyNA(value)) {
    fail(name, " must be text, numbers, dates, TRUE or FALSE, and not NA.")
  }
  if (is.logical(value)) {
    value <- ifelse(value, "y", "n")
  } else if (inherits(value, c("Date", "POSIXct"))) {
    value <- format(value, "%Y/%m/%d")
  } else if (is.numeric(value)) {
    value <- vapply(value, format, "", scientific = FALSE, digits = 15, decimal.mark = ".")
  }
  paste(value, collapse = ",")
}
