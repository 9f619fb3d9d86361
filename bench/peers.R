# Rscript peers.R PEER CHANGE_POINTS FILE
# For each curve, prints the seconds its fit took, the residual sum of squares and the change points.
# A PEER such as segmented-binomial-20 names a family and its trials, and prints -2 log-likelihood for that sum.
# Reading the file is not timed, nor is a first fit that loads the code.
arguments <- commandArgs(trailingOnly = TRUE)
if (arguments[1] == "versions") {
  cat(sprintf("R %s, segmented %s, strucchange %s\n", getRversion(),
              packageVersion("segmented"), packageVersion("strucchange")))
  quit()
}
peer <- strsplit(arguments[1], "-")[[1]]
suppressMessages(library(peer[1], character.only = TRUE))
changes <- as.integer(arguments[2])
rows <- read.csv(arguments[3])
formula <- reformulate(setdiff(names(rows), c("curve", "y")), "y")

peers <- list(
  segmented = function(curve) {
    counts <- length(peer) > 1
    if (counts && peer[2] == "binomial") formula <- cbind(y, failures) ~ x
    if (counts) curve$failures <- as.integer(peer[3]) - curve$y
    line <- if (counts) do.call(glm, list(formula, peer[2], curve)) else do.call(lm, list(formula, data = curve))
    fit <- segmented(line, seg.Z = ~x, npsi = changes)
    stopifnot(NROW(fit$psi) == changes)
    c(if (counts) -2 * as.numeric(logLik(fit)) else sum(residuals(fit)^2), sort(fit$psi[, "Est."]))
  },
  strucchange = function(curve) {
    fit <- breakpoints(breakpoints(formula, data = curve, h = 3, breaks = changes), breaks = changes)
    c(fit$RSS, curve$x[fit$breakpoints])
  }
)

attempt <- function(curve) {
  result <- NaN
  capture.output(try(result <- suppressWarnings(peers[[peer[1]]](curve)), silent = TRUE))
  result
}

set.seed(1)
curves <- split(rows, rows$curve)
invisible(attempt(head(curves[[1]], 100)))
for (curve in curves) {
  start <- Sys.time()
  result <- attempt(curve)
  cat(sprintf("%.17g", c(as.numeric(Sys.time() - start, units = "secs"), result)), "\n")
}
