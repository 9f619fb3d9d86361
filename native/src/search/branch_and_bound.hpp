// Branch and bound over boxes of breaks. It knows no model: a space says what a box is, bounds it and judges it.
#pragma once

#include <algorithm>
#include <tuple>

namespace segfit::SEGFIT_ISA {

// One part of a box.
struct Branch {
  double promise;  // the lowest is searched first
  double bound;    // no fit in it has a lower deviance
  int index;

  bool operator<(const Branch& other) const {
    return std::tie(promise, bound, index) < std::tie(other.promise, other.bound, other.index);
  }
};

// Judges every leaf of the box that its bounds do not dismiss. A `Space` has
//   kMostBranches
//   cutoff()              the deviance above which a fit is of no interest, which only falls
//   is_leaf(box)
//   judge(leaf)
//   should_stop(box)
//   split(box, branches)  which writes the parts that may hold a fit, and returns their number
//   enter(box, branch)    the box of such a part
template <class Space, class Box>
void branch_and_bound(Space& space, const Box& box) {
  if (space.is_leaf(box)) return space.judge(box);
  if (space.should_stop(box)) return;
  Branch branches[Space::kMostBranches];
  Branch* end = branches + space.split(box, branches);
  const auto is_beaten = [&space](const Branch& branch) { return branch.bound > space.cutoff(); };
  // The favourite tends to beat most of the others, which then need no sorting.
  while (end != branches) {
    Branch* next = std::min_element(branches, end);
    const Branch favourite = *next;
    *next = *--end;
    if (!is_beaten(favourite)) branch_and_bound(space, space.enter(box, favourite));
    end = std::remove_if(branches, end, is_beaten);
  }
}

}  // namespace segfit::SEGFIT_ISA
