// Small positive definite systems.
#pragma once

#include <sched.h>

#include "segfit.h"

namespace segfit::SEGFIT_ISA {

// Overwrites b with the solution of a x = b by L D L', and spoils a. False if a is not positive definite.
inline bool cholesky_solve(int n, double* a, double* b) {
  for (int j = 0; j < n; ++j) {
    const double* __restrict pivot = a + j * n;
    if (!(pivot[j] > 0)) return false;
    const double inverse = 1 / pivot[j];
    for (int k = j + 1; k < n; ++k) {
      double* __restrict column = a + k * n;
      const double factor = pivot[k] * inverse;
      for (int i = k; i < n; ++i) column[i] -= factor * pivot[i];
      b[k] -= factor * b[j];
    }
  }
  for (int j = n - 1; j >= 0; --j) {
    for (int i = j + 1; i < n; ++i) b[j] -= a[j * n + i] * b[i];
    b[j] /= a[j * n + j];
  }
  return true;
}

// The same, through LAPACK if the model has it. OpenBLAS has buffers for only so many callers at once.
inline bool solve_definite(const segfit_model& model, int32_t n, double* a, double* b) {
  if (model.dposv == nullptr) return cholesky_solve(n, a, b);
  int32_t seats = 0;
  do {
    while ((seats = __atomic_load_n(model.dposv_seats, __ATOMIC_RELAXED)) <= 0) sched_yield();
  } while (
      !__atomic_compare_exchange_n(model.dposv_seats, &seats, seats - 1, true, __ATOMIC_ACQUIRE, __ATOMIC_RELAXED));
  const int32_t one = 1;
  int32_t failed = 0;
  model.dposv("L", &n, &one, a, &n, b, &n, &failed, 1);
  __atomic_fetch_add(model.dposv_seats, 1, __ATOMIC_RELEASE);
  return failed == 0;
}

}  // namespace segfit::SEGFIT_ISA
