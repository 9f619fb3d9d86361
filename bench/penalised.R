# Rscript penalised.R SHAPE PENALTY FEWEST_POINTS FILE
# Prints the seconds that changepoint's PELT took on the values in a file, and then its breaks.
arguments <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(changepoint))
if (length(arguments) == 0) {
  cat(sprintf("changepoint %s\n", packageVersion("changepoint")))
  quit()
}
stopifnot(arguments[1] == "C")
y <- scan(arguments[4], quiet = TRUE)
search <- function(values) {
  cpt.mean(values, penalty = "Manual", pen.value = as.numeric(arguments[2]), method = "PELT",
           minseglen = as.integer(arguments[3]), class = FALSE)
}
invisible(search(head(y, 100)))
seconds <- Inf
for (round in 1:3) {
  start <- Sys.time()
  ends <- search(y)
  seconds <- min(seconds, as.numeric(Sys.time() - start, units = "secs"))
}
cat(seconds, sprintf("%d", as.integer(head(ends, -1))), "\n")
