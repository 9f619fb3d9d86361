// Drives the C interface alone, so that it runs under the sanitizers and under emulation. Arrays are
// exactly as long as their curves, so that any read past an end is caught.
#include <atomic>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <random>
#include <thread>
#include <vector>

#include "brute_force.hpp"
#include "fixtures.hpp"

namespace {

// Trying every pair of a long curve takes the sanitizers minutes, and shows them nothing that a short one does not.
#if defined(SEGFIT_QUICK_BUILD)
constexpr bool kIsSanitized = true;
#else
constexpr bool kIsSanitized = false;
#endif

int checks = 0;
int failures = 0;

#define CHECK(condition)                                        \
  do {                                                          \
    ++checks;                                                   \
    if (!(condition)) {                                         \
      ++failures;                                               \
      std::printf("line %d: %s fails\n", __LINE__, #condition); \
    }                                                           \
  } while (false)

bool same_bits(const Record& a, const Record& b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

void every_instruction_set_finds_the_maximum() {
  std::mt19937_64 random(1);
  for (const int n : {12, 15, 16, 17, 23, 31, 33, 40}) {
    for (const char* shapes : {"LLL", "LQL", "CLC"}) {
      for (int variant = 0; variant < 6; ++variant) {
        const Model model(shapes, variant % 2, variant / 2);
        const Points points = trapezoid(n, n % 2 == 0 ? 1 : 0, random);
        const Record record = fit(SEGFIT_BASELINE, model, points);
        const Best best = brute_force(model, points);
        CHECK(breaks_of(model, record) == best.breaks);
        CHECK(std::abs(record[SEGFIT_LOG_LIKELIHOOD] - best.log_likelihood) < 1e-7);
        for (int isa = 1; isa <= segfit_best_isa(); ++isa) CHECK(same_bits(fit(isa, model, points), record));
      }
    }
  }
}

void other_numbers_of_change_points_too() {
  std::mt19937_64 random(7);
  for (const int n : {22, 24, 25}) {
    for (const char* shapes : {"Q", "LC", "QL", "LLLL", "CLCLC", "LQCL"}) {
      for (int variant = 0; variant < 4; ++variant) {
        const Model model(shapes, variant % 2, variant / 2);
        const Points points = trapezoid(n, 0.3, random);
        const Record record = fit(segfit_best_isa(), model, points);
        const double shortfall = brute_force(model, points).log_likelihood - record[SEGFIT_LOG_LIKELIHOOD];
        const bool proven = (static_cast<int>(record[SEGFIT_FLAGS]) & SEGFIT_NOT_PROVEN) == 0;
        CHECK(shortfall > -1e-7 && (shortfall < 1e-7 || !proven));
        CHECK(same_bits(fit(SEGFIT_BASELINE, model, points), record));
      }
    }
  }
}

void loose_knots_and_profiles_are_consistent() {
  std::mt19937_64 random(8);
  for (const char* shapes : {"LL", "LCL", "LLCLL"}) {
    Model model(shapes, 1, SEGFIT_COMMON);
    const Points points = trapezoid(41, 1, random);
    const double on_points = fit(segfit_best_isa(), model, points)[SEGFIT_LOG_LIKELIHOOD];
    model.knots_anywhere = 1;
    const double anywhere = fit(segfit_best_isa(), model, points)[SEGFIT_LOG_LIKELIHOOD];
    CHECK(anywhere >= on_points);
    std::vector<double> profile(41);
    const Batch batch(points);
    const segfit_places places{-INFINITY, INFINITY, 0, 1, 42};
    segfit_profile(Workspace(segfit_best_isa()).get(), &model, &batch.curves, &kRunning, &places, profile.data());
    const auto larger = [](double a, double b) { return std::fmax(a, b); };
    CHECK(std::abs(std::accumulate(profile.begin(), profile.end(), -1e300, larger) - anywhere) < 1e-7);
    CHECK(same_bits(fit(SEGFIT_BASELINE, model, points), fit(segfit_best_isa(), model, points)));
    if (model.segments > 3) continue;

    double extent[SEGFIT_EXTENT_FIELDS];
    segfit_extent(Workspace(segfit_best_isa()).get(), &model, &batch.curves, &kRunning, anywhere - 9, extent);
    const auto plausible = [&](double value) { return value >= anywhere - 9; };
    CHECK(extent[0] == std::find_if(profile.begin(), profile.end(), plausible) - profile.begin() + 1);
    CHECK(extent[1] == profile.rend() - std::find_if(profile.rbegin(), profile.rend(), plausible));
  }
}

std::atomic<int> in_lapack{0};
std::atomic<bool> lapack_was_crowded{false};

// Stands in for a LAPACK that has room for one caller.
void eliminate(const char* /*triangle*/, const int32_t* size, const int32_t* /*sides*/, double* a,
               const int32_t* /*lda*/, double* b, const int32_t* /*ldb*/, int32_t* /*info*/, size_t /*length*/) {
  if (++in_lapack > 1) lapack_was_crowded = true;
  std::this_thread::yield();
  const int n = *size;
  for (int i = 0; i < n; ++i) {
    for (int row = 0; row < n; ++row) {
      const double factor = row == i ? 0 : a[row * n + i] / a[i * n + i];
      for (int c = 0; c < n; ++c) a[row * n + c] -= factor * a[i * n + c];
      b[row] -= factor * b[i];
    }
  }
  for (int i = 0; i < n; ++i) b[i] /= a[i * n + i];
  --in_lapack;
}

void lapack_agrees_and_takes_its_callers_in_turn() {
  std::mt19937_64 random(5);
  Model model("LLL", 1, SEGFIT_SEPARATE);
  model.covariates = 1;
  const Points points = trapezoid(40, 1, random);
  const std::vector<double> covariate = trapezoid(40, 9, random).y;
  Batch batch(points);
  batch.curves.covariates = covariate.data();
  batch.curves.covariate_stride = 40;
  const auto fit_into = [&](Record& record) {
    segfit_fit(Workspace(segfit_best_isa()).get(), &model, &batch.curves, &kRunning, record.data());
  };
  Record own = record_for(model);
  fit_into(own);
  int32_t seats = 1;
  model.dposv = eliminate;
  model.dposv_seats = &seats;
  std::vector<Record> records(4, record_for(model));
  std::vector<std::thread> threads;
  threads.reserve(records.size());
  for (Record& record : records) threads.emplace_back([&] { fit_into(record); });
  for (std::thread& thread : threads) thread.join();
  CHECK(!lapack_was_crowded && seats == 1);
  for (const Record& record : records) {
    CHECK(record[SEGFIT_STATUS] == SEGFIT_OK);
    CHECK(std::abs(record[SEGFIT_LOG_LIKELIHOOD] - own[SEGFIT_LOG_LIKELIHOOD]) < 1e-8);
  }
}

void the_boxes_agree_with_the_plain_search_and_across_instruction_sets() {
  std::mt19937_64 random(11);
  const segfit_constraint any_slope{0, -HUGE_VAL, HUGE_VAL, 0, 1};
  for (const int n : {15, 16, 17, 41}) {
    Model model("LLL", 1, SEGFIT_ENDS);
    model.knots_anywhere = n % 2;
    Points points = trapezoid(n, 1, random);
    const Record plain = fit(SEGFIT_BASELINE, model, points);
    model.constraints = &any_slope;
    model.constraint_count = 1;
    CHECK(std::abs(fit(SEGFIT_BASELINE, model, points)[SEGFIT_LOG_LIKELIHOOD] - plain[SEGFIT_LOG_LIKELIHOOD]) < 1e-7);
    for (double& y : points.y) y = std::abs(std::round(y));
    points.weights.assign(n, 30);
    model.variance = SEGFIT_COMMON;
    model.freedom = 4;
    for (const int family : {SEGFIT_NORMAL, SEGFIT_STUDENT, SEGFIT_BINOMIAL, SEGFIT_POISSON}) {
      model.family = family;
      model.autoregressive = family == SEGFIT_NORMAL ? 1 : 0;
      model.autocorrelation = family == SEGFIT_NORMAL ? NAN : 0;
      const Record record = fit(SEGFIT_BASELINE, model, points);
      CHECK(record[SEGFIT_STATUS] == SEGFIT_OK && record == fit(segfit_best_isa(), model, points));
    }
  }
}

void a_covariate_is_recovered() {
  std::mt19937_64 random(9);
  for (const char* shapes : {"LL", "LLL", "LQL", "LLLL"}) {
    Model model(shapes, 1, SEGFIT_SEPARATE);
    model.covariates = 1;
    Points points = trapezoid(77, 1, random);
    const std::vector<double> covariate = trapezoid(77, 0, random).y;
    for (int i = 0; i < 77; ++i) points.y[i] += 50 * covariate[i];
    Batch batch(points);
    batch.curves.covariates = covariate.data();
    batch.curves.covariate_stride = 77;
    Record record = record_for(model);
    CHECK(segfit_fit(Workspace(segfit_best_isa()).get(), &model, &batch.curves, &kRunning, record.data()) ==
          SEGFIT_DONE);
    CHECK(std::abs(record.back() - 50) < 2);
  }
}

void the_bayesian_methods_agree_across_instruction_sets() {
  std::mt19937_64 random(10);
  for (const int n : {10, 16, 33, 71}) {
    for (const int method : {SEGFIT_BAYES, SEGFIT_MMP}) {
      Model model("LLL", 0, SEGFIT_ENDS);
      model.method = method;
      model.prior_shape[0] = model.prior_shape[1] = 2;
      const Points points = trapezoid(n, 1, random);
      const Record record = fit(SEGFIT_BASELINE, model, points);
      CHECK(record[SEGFIT_STATUS] == SEGFIT_OK && same_bits(fit(segfit_best_isa(), model, points), record));
    }
  }
}

void pruning_changes_nothing() {
  std::mt19937_64 random(2);
  for (const int n : {63, 64, 65, 511, 513, 700, 1500, 2050}) {
    for (int variant = 0; variant < 6; ++variant) {
      Model model(variant % 3 == 0 ? "LQL" : "LLL", variant % 2, variant / 2);
      const Points points = trapezoid(n, n % 3 * 0.1, random);
      const Record pruned = fit(segfit_best_isa(), model, points);
      CHECK(pruned[SEGFIT_STATUS] == SEGFIT_OK);
      if (kIsSanitized && n > 513) continue;
      model.scan_every_pair = 1;
      CHECK(same_bits(fit(segfit_best_isa(), model, points), pruned));
    }
  }
}

// Short curves are scanned, and so is the long faint one. Asking for every pair turns the scan off.
void the_projection_scan_agrees_with_the_boxes() {
  std::mt19937_64 random(12);
  const segfit_constraint rows[] = {{0, 0, HUGE_VAL, 0, 1}, {2.5, 1, 1, -1, 0}};
  for (const int n : {14, 16, 39, 100, 1100}) {
    for (int variant = 0; variant < (n > 100 ? 2 : 16); ++variant) {
      Model model(variant % 2 == 0 ? "LLL" : "LL", 1, SEGFIT_COMMON);
      model.constraints = rows;
      model.constraint_count = variant / 2 % 2 * 2;
      model.autoregressive = variant / 4 % 2;
      model.autocorrelation = model.autoregressive * (n % 4 == 0 ? 0.7 : -0.4);
      model.covariates = variant / 8;
      const Points points = trapezoid(n, n % 2 * 0.2, random);
      const std::vector<double> covariate = trapezoid(n, 0, random).y;
      Batch batch(points);
      batch.curves.covariates = covariate.data();
      batch.curves.covariate_stride = n;
      Record records[] = {record_for(model), record_for(model)};
      for (Record& record : records) {
        segfit_fit(Workspace(segfit_best_isa()).get(), &model, &batch.curves, &kRunning, record.data());
        model.scan_every_pair = 1;
      }
      CHECK(records[0][SEGFIT_STATUS] == SEGFIT_OK && breaks_of(model, records[0]) == breaks_of(model, records[1]));
      CHECK(std::abs(records[0][SEGFIT_LOG_LIKELIHOOD] - records[1][SEGFIT_LOG_LIKELIHOOD]) < 1e-8);
    }
  }
}

// The noise ranges from all of the curve to less than running sums can resolve, where the tree must take over.
void the_sieve_agrees_with_the_tree() {
  std::mt19937_64 random(13);
  const char* const shapes[] = {"LLL", "LCL", "CLC", "CLL"};
  for (int trial = 0; trial < 72; ++trial) {
    const int n = trial < 6 ? 270 + trial : 14 + static_cast<int>(random() % 70);
    Model model(shapes[random() % 4], trial % 4 == 0 ? 0 : 1, trial % 3);
    model.knots_anywhere = trial % 4 == 1 ? 1 : 0;
    Points points = trapezoid(n, trial % 5 == 0 ? 0 : std::pow(10.0, static_cast<int>(random() % 6) - 1), random);
    for (double& x : points.x) x = trial % 7 == 0 ? 1.7e9 + x : trial % 7 == 1 ? std::exp(x) : x;
    const Record sifted = fit(trial % 2 == 0 ? segfit_best_isa() : int{SEGFIT_BASELINE}, model, points);
    model.scan_every_pair = 1;
    CHECK(sifted[SEGFIT_STATUS] == SEGFIT_OK && same_bits(fit(segfit_best_isa(), model, points), sifted));
  }
}

// From faint curves, where many gaps are close rivals, to clean ones whose bends lie between the points.
void the_scan_of_gaps_agrees_with_the_tree() {
  std::mt19937_64 random(15);
  for (int trial = 0; trial < 40; ++trial) {
    Model model("LLL", 1, SEGFIT_COMMON);
    model.knots_anywhere = 1;
    Points points = trapezoid(12 + static_cast<int>(random() % 90), std::pow(10.0, 1 - trial % 5), random);
    for (double& x : points.x) x = trial % 3 == 0 ? std::exp(x) : trial % 3 == 1 ? x + std::floor(x) : x;
    const Record scanned = fit(trial % 2 == 0 ? segfit_best_isa() : int{SEGFIT_BASELINE}, model, points);
    model.scan_every_pair = 1;
    CHECK(scanned[SEGFIT_STATUS] == SEGFIT_OK && same_bits(fit(segfit_best_isa(), model, points), scanned));
  }
}

// Of one length, some have the same x and some do not.
void curves_that_share_tables_get_their_own_fits() {
  std::mt19937_64 random(14);
  for (int variant = 0; variant < 6; ++variant) {
    Model model(variant == 5 ? "LQL" : "LLL", 1, variant % 2 == 0 ? SEGFIT_COMMON : SEGFIT_ENDS);
    model.covariates = variant == 2 ? 1 : 0;
    model.autoregressive = variant == 4 ? 1 : 0;
    Points all;
    std::vector<double> covariate;
    std::vector<std::int32_t> offsets{0};
    Record singly;
    for (const int c : {0, 1, 0, 2, 2, 1, 0, 0}) {
      Points points = trapezoid(c == 1 ? 31 : 40, 1, random);
      points.x[7] += c == 2 ? 0.05 : 0;
      const std::vector<double> own = trapezoid(c == 1 ? 31 : 40, 0, random).y;
      Batch batch(points);
      batch.curves.covariates = own.data();
      batch.curves.covariate_stride = batch.offsets[1];
      Record record = record_for(model);
      segfit_fit(Workspace(segfit_best_isa()).get(), &model, &batch.curves, &kRunning, record.data());
      singly.insert(singly.end(), record.begin(), record.end());
      all.x.insert(all.x.end(), points.x.begin(), points.x.end());
      all.y.insert(all.y.end(), points.y.begin(), points.y.end());
      covariate.insert(covariate.end(), own.begin(), own.end());
      offsets.push_back(static_cast<std::int32_t>(all.x.size()));
    }
    Batch batch(all);
    batch.curves.covariates = covariate.data();
    batch.curves.covariate_stride = offsets.back();
    batch.curves.offsets = offsets.data();
    batch.curves.count = static_cast<std::int32_t>(offsets.size()) - 1;
    Record together(singly.size());
    segfit_fit(Workspace(segfit_best_isa()).get(), &model, &batch.curves, &kRunning, together.data());
    CHECK(singly[SEGFIT_STATUS] == SEGFIT_OK && same_bits(together, singly));
  }
}

void there_is_room_for_any_number_of_pieces() {
  std::mt19937_64 random(11);
  Points points = trapezoid(400, 0, random);
  for (int i = 0; i < 400; ++i) points.y[i] += 50 * std::abs((i + 1) % 20 - 10);
  for (const int joined : {0, 1}) {
    const Model model(std::string(40, 'L').c_str(), joined, SEGFIT_COMMON);
    const std::vector<int> breaks = breaks_of(model, fit(segfit_best_isa(), model, points));
    for (int b = 0; b < 39; ++b) CHECK(breaks[b] == 10 * (b + 1) || (joined == 0 && breaks[b] == 10 * b + 9));
  }
}

void threads_share_one_search() {
  std::mt19937_64 random(3);
  const Model model("LLL", 1, SEGFIT_ENDS);
  const Points points = trapezoid(1500, 0, random);
  const Batch batch(points);
  const Workspace owner(segfit_best_isa());
  const int tiles = segfit_search_open(owner.get(), &model, &batch.curves, &kRunning);
  CHECK(tiles > 1);
  const auto search = [&](int first) {
    const Workspace worker(segfit_best_isa());
    for (int tile = first; tile < tiles; tile += 2) segfit_search_tile(owner.get(), worker.get(), tile);
  };
  std::thread other(search, 1);
  search(0);
  other.join();
  CHECK(segfit_search_tile(owner.get(), owner.get(), tiles) == SEGFIT_BAD_ARGUMENT);
  Record record = record_for(model);
  CHECK(segfit_search_finish(owner.get(), record.data()) == SEGFIT_DONE);
  CHECK(same_bits(record, fit(segfit_best_isa(), model, points)));
  CHECK(segfit_search_finish(owner.get(), record.data()) == SEGFIT_BAD_ARGUMENT);
}

void bad_curves_get_a_status() {
  std::mt19937_64 random(4);
  const Model model("LLL", 1, SEGFIT_ENDS);
  const auto status = [&](auto spoil) {
    Points points = trapezoid(20, 1, random);
    spoil(points);
    return fit(segfit_best_isa(), model, points)[SEGFIT_STATUS];
  };
  CHECK(status([](Points& p) { p.y[19] = NAN; }) == SEGFIT_NOT_FINITE);
  CHECK(status([](Points& p) { p.y[0] = INFINITY; }) == SEGFIT_NOT_FINITE);
  CHECK(status([](Points& p) { p.y[3] = 1e300; }) == SEGFIT_OUT_OF_RANGE);
  CHECK(status([](Points& p) { p.y.assign(20, 3); }) == SEGFIT_FLAT);
  CHECK(status([](Points& p) { p.y = p.x; }) == SEGFIT_STRAIGHT);
  CHECK(status([](Points& p) { p.x.assign(20, 1); }) == SEGFIT_NO_ADMISSIBLE_BREAKS);
  CHECK(status([](Points& p) { p = {{1, 2}, {1, 2}, {}}; }) == SEGFIT_TOO_SHORT);
}

// The caller may change its arrays while they are copied. The answer is then void, but memory is safe.
void broken_promises_do_no_harm() {
  std::mt19937_64 random(5);
  for (int trial = 0; trial < 100; ++trial) {
    Points points = trapezoid(70, 1, random);
    const double spoilers[] = {NAN, INFINITY, -3, points.x[5]};
    points.x[random() % 70] = spoilers[trial % 4];
    CHECK(fit(segfit_best_isa(), Model("LQL", 1, trial % 3), points)[SEGFIT_STATUS] >= SEGFIT_OK);
    CHECK(fit(segfit_best_isa(), Model("LLCL", 1, trial % 3 % 2), points)[SEGFIT_STATUS] >= SEGFIT_OK);
  }
}

void bad_arguments_are_refused() {
  std::mt19937_64 random(6);
  const Points points = trapezoid(20, 1, random);
  const Workspace workspace(SEGFIT_BASELINE);
  const auto call = [&](auto spoil, std::int32_t stop = 0) {
    Model model("LLL", 1, SEGFIT_ENDS);
    Record record = record_for(model);
    Batch batch(points);
    spoil(model, batch);
    return segfit_fit(workspace.get(), &model, &batch.curves, &stop, record.data());
  };
  CHECK(call([](Model& m, Batch&) { m.segments = 0; }) == SEGFIT_BAD_ARGUMENT);
  CHECK(call([](Model& m, Batch&) { m.degrees[1] = 3; }) == SEGFIT_BAD_ARGUMENT);
  CHECK(call([](Model& m, Batch&) { m.fewest[0] = 0; }) == SEGFIT_BAD_ARGUMENT);
  CHECK(call([](Model&, Batch& b) { b.offsets[1] = -1; }) == SEGFIT_BAD_ARGUMENT);
  CHECK(call([](Model&, Batch& b) { b.curves.y = nullptr; }) == SEGFIT_BAD_ARGUMENT);
  CHECK(call([](Model&, Batch&) {}, 1) == SEGFIT_STOPPED);
  CHECK(call([](Model&, Batch&) {}) == SEGFIT_DONE);
  CHECK(segfit_workspace_new(segfit_best_isa() + 1) == nullptr);
  for (int isa = 0; isa <= segfit_best_isa(); ++isa) CHECK(segfit_workspace_isa(Workspace(isa).get()) == isa);
}

}  // namespace

int main() {
  every_instruction_set_finds_the_maximum();
  other_numbers_of_change_points_too();
  loose_knots_and_profiles_are_consistent();
  the_boxes_agree_with_the_plain_search_and_across_instruction_sets();
  a_covariate_is_recovered();
  lapack_agrees_and_takes_its_callers_in_turn();
  the_bayesian_methods_agree_across_instruction_sets();
  pruning_changes_nothing();
  the_projection_scan_agrees_with_the_boxes();
  the_sieve_agrees_with_the_tree();
  the_scan_of_gaps_agrees_with_the_tree();
  curves_that_share_tables_get_their_own_fits();
  there_is_room_for_any_number_of_pieces();
  threads_share_one_search();
  bad_curves_get_a_status();
  broken_promises_do_no_harm();
  bad_arguments_are_refused();
  std::printf("%d passed, %d failed\n", checks - failures, failures);
  return failures == 0 ? 0 : 1;
}
