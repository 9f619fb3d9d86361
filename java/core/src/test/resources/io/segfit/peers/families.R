# Writes seeded curves, and R's fits of families and constraints at given change points. Run it in this folder: Rscript families.R
set.seed(2027)

curves <- NULL
answers <- NULL
# The figure is the dispersion of counts, the autocorrelation, or the square of Student's scale.
keep <- function(id, x, y, size, fitted, peer, options, log_likelihood, figure) {
  curves <<- rbind(curves, data.frame(id, x, y, size, fitted = sprintf("%.10g", fitted)))
  answers <<- rbind(answers, data.frame(
    id, peer = paste(peer, getRversion()), options, log_likelihood = sprintf("%.12g", log_likelihood),
    figure = sprintf("%.10g", figure)))
}

shapes <- list(
  list(options = "segments=LL at=4.25", basis = function(x) cbind(x, pmax(x - 4.25, 0)), truth = c(0.4, -0.7)),
  list(options = "segments=CL at=5.5", basis = function(x) cbind(pmax(x - 5.5, 0)), truth = 0.5),
  list(options = "segments=LCL at=3;7", basis = function(x) cbind(pmin(x, 3), pmax(x - 7, 0)), truth = c(0.6, -0.6)),
  list(options = "segments=QC at=6 join=smooth", basis = function(x) cbind(pmin(x - 6, 0)^2), truth = -0.05),
  list(options = "segments=CC at=5 join=free", basis = function(x) cbind(1 * (x > 5)), truth = 1))

n <- 36
for (i in seq_along(shapes)) {
  x <- round(sort(runif(n, 0, 10)), 3)
  basis <- shapes[[i]]$basis(x)
  signal <- drop(basis %*% shapes[[i]]$truth)
  options <- function(more) paste(shapes[[i]]$options, more)
  tight <- glm.control(epsilon = 1e-13, maxit = 100)
  dispersion <- function(fit) sum(resid(fit, "pearson")^2) / df.residual(fit)

  exposure <- round(runif(n, 0.5, 4), 2)
  y <- rpois(n, exposure * exp(signal))
  fit <- glm(y ~ basis, poisson, offset = log(exposure), control = tight)
  keep(paste0("poisson", i), x, y, exposure, fitted(fit), "glm", options("family=poisson"), logLik(fit), dispersion(fit))

  trials <- sample(3:40, n, replace = TRUE)
  y <- rbinom(n, trials, plogis(signal - 1))
  fit <- glm(cbind(y, trials - y) ~ basis, binomial, control = tight)
  keep(paste0("binomial", i), x, y, trials, trials * fitted(fit), "glm", options("family=binomial"), logLik(fit),
       dispersion(fit))

  y <- round(4 * signal + as.numeric(arima.sim(list(ar = c(0.7, -0.4)[1 + (i == 3)]), n)), 8)
  for (rho in c(NA, 0.5)) {
    fit <- arima(y, c(1, 0, 0), xreg = basis, fixed = c(rho, rep(NA, 1 + ncol(basis))), transform.pars = is.na(rho),
                 method = "ML", optim.control = list(reltol = 1e-15, maxit = 2000, ndeps = rep(1e-5, is.na(rho) + 1 + ncol(basis))))
    keep(paste0(if (is.na(rho)) "estimated" else "given", i), x, y, 1, cbind(1, basis) %*% coef(fit)[-1], "arima",
         options(paste0("autocorrelation=", if (is.na(rho)) "auto" else rho)), fit$loglik, coef(fit)[1])
  }

  # R has no regression with Student's errors, so its optimiser climbs its own density from least squares.
  df <- c(4, 3, 8)[i %% 3 + 1]
  y <- round(4 * signal + 0.5 * rt(n, df) + 8 * (seq_len(n) == 11), 8)
  mean_of <- function(p) drop(cbind(1, basis) %*% p[-1])
  loss <- function(p) n * p[1] - sum(dt((y - mean_of(p)) / exp(p[1]), df, log = TRUE))
  start <- c(0, coef(lm(y ~ basis)))
  fit <- optim(start, loss, method = "BFGS", control = list(reltol = 1e-15, maxit = 2000, ndeps = rep(1e-5, length(start))))
  keep(paste0("student", i), x, y, 1, mean_of(fit$par), "optim", options(paste0("family=student variance=common df=", df)),
       -fit$value, exp(2 * fit$par[1]))
}

write.csv(curves, "families-curves.csv", row.names = FALSE, quote = FALSE)
write.csv(answers, "families-answers.csv", row.names = FALSE, quote = FALSE)
