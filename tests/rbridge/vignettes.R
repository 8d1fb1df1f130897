# Run the code of the installed rsatscan's two vignettes, and save the six results.
# Arguments: the program for satscan(), and the file to save to.

program <- commandArgs(TRUE)[1]
folder <- file.path(tempdir(), "two words")
dir.create(folder)

paths <- system.file("doc", c("rsatscan.R", "simulation.R"), package = "rsatscan", mustWork = TRUE)
code <- unlist(lapply(paths, readLines))
code <- sub("tempdir()", "folder", code, fixed = TRUE)
# The calls are commented out, and name SaTScan's place on Windows.
code <- sub(
  "^#+ (\\w+ = satscan\\(.*), sslocation.*",
  "\\1, sslocation = dirname(program), ssbatchfilename = basename(program))", code
)
# rsatscan's defaults leave out the cluster table, which the vignettes show.
code <- sub(
  "^write.ss.prm", "ss.options('MostLikelyClusterEachCentroidDBase=y'); write.ss.prm", code
)
source(exprs = parse(text = code))

results <- Filter(function(x) inherits(x, "satscan"), mget(ls()))
saveRDS(results, commandArgs(TRUE)[2])
