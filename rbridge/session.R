# What a script sees under satpy-r: satscan(), satpy and as_satscan(). session.py is the other half.

link <- new.env()

connect <- function(answer) {
  link$answer <- answer
  link$released <- character()
}

# Python cannot raise R's conditions, so its reply describes them.
ask <- function(action, ...) {
  arguments <- list(...)
  released <- link$released
  link$released <- character()
  reply <- link$answer(action, arguments, released)
  for (text in reply$warnings) warning(warningCondition(text, class = "satpy_warning"))
  if (!is.null(reply$error)) stop(errorCondition(reply$error, class = "satpy_error"))
  if (is.null(reply) || isTRUE(reply$interrupted)) {
    signalCondition(structure(list(), class = c("interrupt", "condition")))
    invokeRestart("abort")
  }
  reply$value
}

# The message of the error that a callback raises, if any.
error_from <- function(callback, ...) {
  tryCatch({
    callback(...)
    character()
  }, error = function(error) as_utf8(conditionMessage(error)))
}

# Python's objects ------------------------------------------------------------------------------

handle_to <- function(token, callable) {
  keeper <- list2env(list(token = token), parent = emptyenv())
  reg.finalizer(keeper, release)
  handle <- structure(list(), keeper = keeper, class = "satpy_object")
  if (!callable) {
    return(handle)
  }
  invoke <- function(...) ask("invoke", handle, list(...))
  structure(invoke, keeper = keeper, class = c("satpy_object", "function"))
}

token_of <- function(handle) attr(handle, "keeper")$token

# The collector may run in the middle of a request, so Python is told with the next one.
release <- function(keeper) link$released <- c(link$released, keeper$token)

picture_from <- function(colours, height, width) {
  raster <- structure(colours, dim = c(height, width), channels = 4L, class = "nativeRaster")
  structure(list(raster = raster), class = "satpy_picture")
}

draw <- function(x, ...) {
  grid::grid.newpage()
  grid::grid.raster(x$raster)
  invisible(x)
}

register_methods <- function() {
  get_attribute <- function(x, name) ask("attribute", x, name)
  refuse_change <- function(x, name, value) {
    stop("satpy's objects cannot be changed; make a new one.", call. = FALSE)
  }
  methods <- list(
    "$" = get_attribute,
    "[[" = get_attribute,
    "$<-" = refuse_change,
    "[[<-" = refuse_change,
    names = function(x) ask("names", x),
    print = function(x, ...) {
      writeLines(ask("text", x))
      invisible(x)
    },
    plot = function(x, ...) draw(x$plot(...))
  )
  for (generic in names(methods)) {
    registerS3method(generic, "satpy_object", methods[[generic]], envir = baseenv())
  }
  registerS3method("str", "satpy_object", function(object, ...) cat(" <satpy object>\n"),
                   envir = asNamespace("utils"))
  registerS3method("print", "satpy_picture", draw, envir = baseenv())
}

# rsatscan's interface --------------------------------------------------------------------------

# rsatscan prints and summarises its own objects. Without it, the package's methods stand in.
satscan_object <- function(report, prm = character(), quiet = TRUE) {
  if (!requireNamespace("rsatscan", quietly = TRUE)) {
    registerS3method("print", "satscan", print.satpy_result, envir = baseenv())
    registerS3method("summary", "satscan", summary.satpy_result, envir = baseenv())
  }
  structure(read_slots(report, prm, quiet), class = "satscan")
}

satscan <- function(prmlocation, prmfilename, sslocation = NULL, ssbatchfilename = NULL,
                    cleanup = TRUE, verbose = FALSE) {
  stem <- path.expand(file.path(prmlocation, prmfilename))
  prm <- paste0(stem, ".prm")
  run <- ask("run_project", prm)
  if (verbose) print(run$result)
  object <- satscan_object(run$report, readLines(prm, warn = FALSE), quiet = !verbose)
  # As in rsatscan, results that are not named after the parameter file stay.
  usual_report <- normalizePath(paste0(stem, ".txt"), mustWork = FALSE)
  if (cleanup && normalizePath(run$report) == usual_report) {
    unlink(paste0(stem, c(".txt", slot_endings, ".col.shx")), expand = FALSE)
  }
  object
}

as_satscan <- function(result) ask("as_satscan", result)

# `rsatscan::satscan` and library(rsatscan) both take the function from the namespace.
replace_satscan <- function(...) {
  places <- list(asNamespace("rsatscan"))
  if ("package:rsatscan" %in% search()) places <- c(places, as.environment("package:rsatscan"))
  for (place in places) {
    unlockBinding("satscan", place)
    assign("satscan", satscan, envir = place)
    lockBinding("satscan", place)
  }
}

serve <- function(module) {
  if ("satpy-r" %in% search()) {
    return(invisible())
  }
  register_methods()
  offered <- list(satpy = module, satscan = satscan, as_satscan = as_satscan)
  attach(offered, name = "satpy-r", warn.conflicts = FALSE)
  setHook(packageEvent("rsatscan", "onLoad"), replace_satscan)
  if (isNamespaceLoaded("rsatscan")) replace_satscan()
}
