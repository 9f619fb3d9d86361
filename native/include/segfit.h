/* The kernels' whole interface. They start no thread and keep no global state: all scratch memory
 * belongs to a workspace, which one thread uses at a time. */
#ifndef SEGFIT_H
#define SEGFIT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_WIN32)
#define SEGFIT_API __declspec(dllexport)
#else
#define SEGFIT_API __attribute__((visibility("default")))
#endif

enum {
  SEGFIT_ABI_VERSION = 4,
  SEGFIT_MAX_COVARIATES = 32,
  SEGFIT_MAX_POINTS = 10000000,
  SEGFIT_MAX_BOX_SEGMENTS = 32,
};

/* Each set runs wherever a later one does. On aarch64 the baseline is NEON. */
enum segfit_isa { SEGFIT_BASELINE, SEGFIT_AVX2, SEGFIT_AVX512 };

enum segfit_variance { SEGFIT_COMMON, SEGFIT_SEPARATE, SEGFIT_ENDS };

/* The weights of counts are their trials or their exposures, and their variance is SEGFIT_COMMON. */
enum segfit_family { SEGFIT_NORMAL, SEGFIT_STUDENT, SEGFIT_BINOMIAL, SEGFIT_POISSON };

/* The Bayesian methods are for three free lines with SEGFIT_ENDS, and no covariates. */
enum segfit_method { SEGFIT_ML, SEGFIT_BAYES, SEGFIT_MMP };

/* A posterior is these columns of n unnormalised numbers, then the mass of its mode. The first two are
 * indexed by the last point before a break, the others by the length in mean steps of x, rounded. */
enum segfit_margin {
  SEGFIT_FIRST_BREAK,
  SEGFIT_SECOND_BREAK,
  SEGFIT_LENGTH_MASS,
  SEGFIT_LENGTH_MOMENT,
  SEGFIT_SHORTEST,
  SEGFIT_LONGEST,
  SEGFIT_MARGIN_COLUMNS
};

/* How a call ended. */
enum segfit_error { SEGFIT_DONE, SEGFIT_STOPPED = -1, SEGFIT_NO_MEMORY = -2, SEGFIT_BAD_ARGUMENT = -3 };

/* How a curve ended. */
enum segfit_status {
  SEGFIT_OK,
  SEGFIT_TOO_SHORT,
  SEGFIT_NOT_FINITE,
  SEGFIT_FLAT,
  SEGFIT_STRAIGHT,
  SEGFIT_NO_ADMISSIBLE_BREAKS,
  SEGFIT_OUT_OF_RANGE,
  SEGFIT_ILL_CONDITIONED,
};

enum segfit_flag {
  SEGFIT_AT_FLOOR = 1,
  SEGFIT_SHORTEST_SEGMENT = 2,
  SEGFIT_NOT_CONVERGED = 4,
  SEGFIT_TIMED_OUT = 8,
  SEGFIT_OWN_ORDER = 16,
  SEGFIT_NOT_PROVEN = 32,
  SEGFIT_SEPARATION = 1 << 20,
};

/* A result is a record of doubles: a head, the fields of each piece, and a coefficient for each covariate.
 * Last comes Pearson's statistic for counts, or the autocorrelation of autoregressive errors. */
enum segfit_head_field { SEGFIT_STATUS, SEGFIT_FLAGS, SEGFIT_LOG_LIKELIHOOD, SEGFIT_FROM, SEGFIT_HEAD_FIELDS };
enum segfit_piece_field {
  SEGFIT_END, /* the number of points up to the piece's end */
  SEGFIT_TO,
  SEGFIT_ON_NEXT_POINT, /* 1 if that change point lies on the first point of the next piece, and else 0 */
  SEGFIT_VARIANCE,
  SEGFIT_ORIGIN,
  SEGFIT_COEFFICIENTS, /* three, in rising powers of x - origin */
  SEGFIT_PIECE_FIELDS = SEGFIT_COEFFICIENTS + 3
};

/* LAPACK's dposv_, with the hidden length of its first argument. */
typedef void (*segfit_dposv)(const char* triangle, const int32_t* n, const int32_t* right_sides, double* a,
                             const int32_t* lda, double* b, const int32_t* ldb, int32_t* info, size_t length);

/* A row of the linear system that a fit must satisfy: the linear predictor at x, with the covariates at zero, or its
 * slope there lies from low to high. A value's ends are equal. A slope's are equal, or each is zero or infinite. */
struct segfit_constraint {
  double x, low, high;
  int32_t segment; /* or negative for whichever covers x */
  int32_t derivative;
};

struct segfit_model {
  double resolution; /* the step y was rounded to; negative to detect it */
  double min_share;  /* a segment holds at least this share of the points */
  double min_width;
  double time_limit;                    /* seconds for each curve; 0 for none */
  double prior_shape[2], prior_rate[2]; /* MMP's, for the outer and the middle precision; rate 0 for the default */
  segfit_dposv dposv;                   /* for the systems of covariates, or NULL for the kernels' own solver */
  int32_t* dposv_seats;                 /* how many more threads may enter dposv; shared by all that use it */
  const int32_t* degree;                /* these three have an entry for each segment */
  const int32_t* min_points;
  const int32_t* fixed_breaks; /* 0 where a break is to be found */
  int32_t method;
  int32_t segments;
  int32_t covariates;
  int32_t knots_anywhere; /* more than two need least squares with a common variance and no covariates */
  int32_t continuous;
  int32_t variance;
  int32_t scan_every_pair; /* bound pairs one by one and never by boxes: a yardstick */
  int32_t family;
  double freedom;         /* Student's */
  double autocorrelation; /* of autoregressive errors, which have a common variance; NaN to estimate it */
  const struct segfit_constraint* constraints;
  const double* ranges; /* the lowest and the highest place for each change point, or NULL */
  int32_t knots_given;  /* each range is one place, which need not be a data point */
  int32_t smooth;       /* joined segments share their slope too */
  int32_t autoregressive;
  int32_t constraint_count; /* at most one more than the segments */
};

/* Curve c is rows offsets[c] to offsets[c + 1], finite in x and sorted by order, or else by x. */
struct segfit_curves {
  const double* x;
  const double* y;
  const double* weights;    /* positive, or NULL */
  const double* order;      /* or NULL */
  const double* covariates; /* one column after another, or NULL */
  const int32_t* offsets;
  int32_t covariate_stride;
  int32_t count;
  int32_t shared_x; /* x holds one grid for all the curves, which have no further columns */
};

struct segfit_workspace;

SEGFIT_API int32_t segfit_abi_version(void);
SEGFIT_API int32_t segfit_best_isa(void);

/* Returns NULL if this processor lacks the instruction set, or memory has run out. */
SEGFIT_API struct segfit_workspace* segfit_workspace_new(int32_t isa);
SEGFIT_API void segfit_workspace_free(struct segfit_workspace* workspace);
/* The instruction set that the workspace's kernels were compiled for. */
SEGFIT_API int32_t segfit_workspace_isa(const struct segfit_workspace* workspace);

/* Writes one record for each curve. Another thread may set *stop to end the call early. */
SEGFIT_API int32_t segfit_fit(struct segfit_workspace* workspace, const struct segfit_model* model,
                              const struct segfit_curves* curves, const int32_t* stop, double* records);

/* The fit of one curve in three steps, so that threads can share its search. Opening returns the
 * number of tiles, or an error. Every tile is then run once, by any workspace of the owner's
 * instruction set, before finishing. The arguments of the opening must outlive the finish. */
SEGFIT_API int32_t segfit_search_open(struct segfit_workspace* owner, const struct segfit_model* model,
                                      const struct segfit_curves* curve, const int32_t* stop);
SEGFIT_API int32_t segfit_search_tile(struct segfit_workspace* owner, struct segfit_workspace* worker, int32_t tile);
SEGFIT_API int32_t segfit_search_finish(struct segfit_workspace* owner, double* record);

/* Copies the posterior of the last curve that was fitted by SEGFIT_BAYES, which must have `size` numbers. */
SEGFIT_API int32_t segfit_posterior(struct segfit_workspace* workspace, double* margins, int32_t size);

/* The breaks from `from` up to `to`, as places for one change point. If it may lie anywhere, it is also
 * kept from `low` to `high`, which must overlap the gap at each of them. */
struct segfit_places {
  double low, high;
  int32_t change_point, from, to;
};

/* Writes the best log-likelihood at each of the places, or NaN where it cannot be. */
SEGFIT_API int32_t segfit_profile(struct segfit_workspace* workspace, const struct segfit_model* model,
                                  const struct segfit_curves* curve, const int32_t* stop,
                                  const struct segfit_places* places, double* log_likelihoods);

/* The least and the greatest of the first break, of the second, and of the length. */
enum { SEGFIT_EXTENT_FIELDS = 6 };

/* Writes the extent of the fits with at least this log-likelihood, for one or two change points. */
SEGFIT_API int32_t segfit_extent(struct segfit_workspace* workspace, const struct segfit_model* model,
                                 const struct segfit_curves* curve, const int32_t* stop, double log_likelihood,
                                 double* extent);

/* How far a choice goes. */
enum segfit_effort {
  SEGFIT_PROPOSE,         /* stops after a few passes, and leaves joined lines to a local search */
  SEGFIT_PROVE,           /* finds the best, and may give only bounds for the numbers that lose */
  SEGFIT_FIT_EVERY_NUMBER /* finds the best of each number too, for free segments */
};

/* How to choose the number of changes: by the least -2l + penalty * changes. */
struct segfit_choice {
  double penalty;
  double to_beat; /* no change is chosen unless that gets below this, which may be infinite */
  int32_t most_changes;
  int32_t effort;
};

/* A choice is written as a head, its breaks, and a row for each number of changes from 0 up to the most that the
 * curve and the choice allow. Unless every number is fitted, they end at SEGFIT_ROWS_BEYOND more than were chosen. */
enum segfit_choice_field {
  SEGFIT_CHOICE_STATUS,
  SEGFIT_CHOICE_FLAGS,
  SEGFIT_CHANGES,
  SEGFIT_ROWS,
  SEGFIT_CHOICE_FIELDS
};
enum segfit_row_field { SEGFIT_ROW_LOG_LIKELIHOOD, SEGFIT_ROW_IS_BOUND, SEGFIT_ROW_FIELDS };
enum { SEGFIT_ROWS_BEYOND = 31 };

/* Begins to choose for one curve. The model has two constants, two lines or two steps in counts, alike, which stand for
 * any number; it has no covariates, and if it is joined its variance is common. This and the next return how many
 * numbers of changes are still to be settled, or an error. The arguments must stay in place until that is 0. */
SEGFIT_API int32_t segfit_choice_open(struct segfit_workspace* workspace, const struct segfit_model* model,
                                      const struct segfit_curves* curve, const int32_t* stop,
                                      const struct segfit_choice* choice);
SEGFIT_API int32_t segfit_choice_step(struct segfit_workspace* workspace);
/* Returns the size of the result or an error, and writes the result if there is room for it. */
SEGFIT_API int32_t segfit_choice_result(struct segfit_workspace* workspace, double* result, int32_t room);

#ifdef __cplusplus
}
#endif

#endif
