# Writes seeded curves, and what R's segmented and strucchange make of them. Run it in this folder: Rscript make.R
suppressMessages({ library(segmented); library(strucchange) })
set.seed(2026)

curves <- NULL
answers <- NULL
keep <- function(id, x, y, peer, segments, min_points, rss, change_points) {
  curves <<- rbind(curves, data.frame(id, x, y))
  answers <<- rbind(answers, data.frame(
    id, peer = paste(peer, packageVersion(peer)), segments, min_points, rss = sprintf("%.15g", rss),
    change_points = paste(sprintf("%.12g", change_points), collapse = " ")))
}

# Joined lines, with change points anywhere. The search is local, so it starts from the truth.
for (i in 1:12) {
  n <- c(15, 30, 60)[i %% 3 + 1]
  x <- round(sort(runif(n, 0, 10)), 4)
  knots <- if (i <= 6) runif(1, 4, 6) else c(runif(1, 3, 4), runif(1, 6, 7))
  y <- round(3 * x - 4 * rowSums(pmax(outer(x, knots, "-"), 0)) + rnorm(n, sd = 0.5), 8)
  fit <- segmented(lm(y ~ x), psi = knots, control = seg.control(tol = 1e-12, it.max = 200, n.boot = 50, seed = i))
  keep(paste0("bend", i), x, y, "segmented", strrep("L", length(knots) + 1), 2, sum(resid(fit)^2), fit$psi[, "Est."])
}

# Free constants and lines, by dynamic programming.
for (i in 1:12) {
  n <- c(40, 70)[i %% 2 + 1]
  count <- (i - 1) %% 4 + 1
  lines <- i > 6
  x <- 1:n
  part <- findInterval(x, n * (1:count) / (count + 1)) + 1
  y <- round(rnorm(count + 1, sd = 1.5)[part] + lines * rnorm(count + 1, sd = 0.1)[part] * x + rnorm(n), 8)
  fit <- breakpoints(breakpoints(if (lines) y ~ x else y ~ 1, h = 5), breaks = count)
  keep(paste0("jump", i), x, y, "strucchange", strrep(if (lines) "L" else "C", count + 1), 5, fit$RSS, fit$breakpoints)
}

write.csv(curves, "curves.csv", row.names = FALSE, quote = FALSE)
write.csv(answers, "answers.csv", row.names = FALSE, quote = FALSE)
