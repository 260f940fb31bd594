// Two rules that judge a move by what it would have gained. Each gives a merit, above 1 for a move
// that is worth making. docs/internals/move-cost.md gives the reasons.
#pragma once

#include "kmedian/past/retrospect.hpp"

namespace dc::kmedian {

// What the comings and goings of points and centers say about the future.
struct Outlook {
  // The least and the most time for which a gain on the live points can be expected to go on.
  double least = 0;
  double most = kInfinity;

  // No shorter horizon than this can show a move to pay, where the centers now cost so much.
  [[nodiscard]] double shortest_horizon(double price, double cost) const;
};

// What the move is expected to gain, over what it costs in recourse. A gain that has held at every
// horizon up to some length is expected to go on for a time in proportion to that length.
double paying_merit(const Retrospect &past, const Retrospect::Option &option, Outlook outlook);

// For another way to make a change that the proof has forced: whether past demand prefers it.
double lasting_merit(const Retrospect &past, const Retrospect::Option &option);

// Whether the move follows demand that is on its way, rather than mending a lasting fault.
bool follows_drift(const Retrospect &past, const Retrospect::Option &option);

}  // namespace dc::kmedian
