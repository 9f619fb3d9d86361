// Local search. It proves nothing: it gives an exact search something to beat, or stands in where there is none.
#pragma once

#include <climits>

#include "search/watch.hpp"

namespace segfit::SEGFIT_ISA {

constexpr int kUntilSettled = INT_MAX;

// Makes so many moves in turn, until no round of them changes anything. `move(i)` does the best that move i can, such
// as taking break i to its best place between its neighbours, and returns whether that was a change.
template <class Move>
void improve_locally(int moves, int most_rounds, Watch& watch, Move move) {
  for (int turn = 0, settled = 0; settled < moves && turn / moves < most_rounds && !watch.should_stop(true); ++turn) {
    settled = move(turn % moves) ? 1 : settled + 1;
  }
}

}  // namespace segfit::SEGFIT_ISA
