#include "fit/plain_fit.hpp"

namespace segfit::SEGFIT_ISA {

void PlainFit::fit(const segfit_model& model, const Curve& curve, const int* breaks, double cutoff, const Site* sites) {
  result.place(model, curve, breaks);
  for (int s = 0; sites != nullptr && s + 1 < model.segments; ++s) result.set_site(s, sites[s]);
  for (int s = 0; s < model.segments; ++s) {
    set_free(s, least_squares(curve, result.begin(s), result.segments[s].end, model.degree[s]));
  }
  if (model.continuous != 0) return result.maximise(*this, cutoff);
  result.start_free();
  result.total_up();
}

}  // namespace segfit::SEGFIT_ISA
