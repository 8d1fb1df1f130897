# The time of one call in a simulation loop, by each route from R.
#
#   Rscript benchmarks/r_loop.R [CALLS [ROUTE ...]]
#
# satpy and satpy-r must be on the PATH, and rsatscan installed. The route "SaTScan" runs if
# SATSCAN_BIN names it. Each call is a prospective permutation scan of fresh data: 100 places,
# 30 days, about 300 cases, up to 999 replicates. Writing the data is not timed; reading the
# results is. All routes see the same data, so their checksums must agree.

arguments <- commandArgs(trailingOnly = TRUE)
calls <- as.integer(c(arguments, 100)[1])
interpreters <- c(SaTScan = "Rscript", command = "Rscript", files = "satpy-r", frames = "satpy-r")

places <- cbind(id = 1:100, expand.grid(x = 1:10, y = 1:10))

fresh_cases <- function() {
  data.frame(id = places$id, cases = rpois(3000, 0.1), day = rep(1:30, each = 100))
}

# A route takes the cases, and returns the call to time, which gives the best cluster's p-value.
through_files <- function(program) {
  folder <- tempdir()
  suppressPackageStartupMessages(library(rsatscan))
  ss.options(list(
    CaseFile = "loop.cas", CoordinatesFile = "loop.geo", CoordinatesType = 0,
    PrecisionCaseTimes = 4, TimeAggregationUnits = 4, StartDate = 1, EndDate = 30,
    ProspectiveStartDate = 30, AnalysisType = 4, ModelType = 2,
    UseDistanceFromCenterOption = "y", MaxSpatialSizeInDistanceFromCenter = 3,
    MaxTemporalSizeInterpretation = 1, MaxTemporalSize = 7, ReportGiniClusters = "n",
    LogRunToHistoryFile = "n", MostLikelyClusterEachCentroidDBase = "y",
    OutputShapefiles = "n", OutputGoogleMaps = "n", NumberParallelProcesses = 1
  ))
  write.ss.prm(folder, "loop")
  write.geo(places, folder, "loop")
  function(cases) {
    write.cas(cases, folder, "loop")
    function() satscan(folder, "loop", dirname(program), basename(program))$col$P_VALUE[1]
  }
}

through_frames <- function() {
  model <- satpy$Permutation("cases")
  where <- satpy$Cartesian("x", "y", id = "id", table = places)
  window <- satpy$Circles(max_distance = 3)
  time <- satpy$Prospective("day", unit = "generic", max_length = 7)
  function(cases) {
    function() {
      result <- satpy$scan(cases, model, where = where, window = window, time = time, threads = 1)
      result$clusters$p_value[1]
    }
  }
}

measure <- function(name) {
  route <- switch(name,
    SaTScan = through_files(Sys.getenv("SATSCAN_BIN")),
    frames = through_frames(),
    through_files(Sys.which("satpy"))
  )
  set.seed(1)
  route(fresh_cases())()  # loads the kernels, or compiles them
  spent <- checksum <- 0
  for (i in seq_len(calls)) {
    call <- route(fresh_cases())
    spent <- spent + system.time(checksum <- checksum + call(), gcFirst = FALSE)
  }
  cpu <- sum(spent[c("user.self", "sys.self", "user.child", "sys.child")])
  sprintf("%-8s %8.3f %8.3f %12.6f", name, cpu / calls, spent[["elapsed"]] / calls, checksum)
}

# Each route has a process of its own, whose chatter is dropped.
if (nzchar(Sys.getenv("R_LOOP_RESULT"))) {
  writeLines(measure(arguments[2]), Sys.getenv("R_LOOP_RESULT"))
  quit()
}
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
script <- gsub("~+~", " ", script, fixed = TRUE)
routes <- setdiff(names(interpreters), if (!nzchar(Sys.getenv("SATSCAN_BIN"))) "SaTScan")
if (length(arguments) > 1) routes <- match.arg(arguments[-1], routes, several.ok = TRUE)
cat(sprintf("%-8s %8s %8s %12s\n", "route", "CPU s", "wall s", "checksum"))
for (name in routes) {
  result <- tempfile()
  log <- tempfile()
  Sys.setenv(R_LOOP_RESULT = result)
  words <- c(shQuote(script), calls, name)
  failed <- system2(interpreters[[name]], words, stdout = log, stderr = log) != 0
  writeLines(if (failed) c(paste(name, "failed:"), tail(readLines(log))) else readLines(result))
}
