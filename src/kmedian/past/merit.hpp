// Two rules that judge a move by what it would have gained. Each gives a merit, above 1 for a move
// that is worth making. docs/internals/move-cost.md gives the reasons.
#pragma once

#include "kmedian/past/retrospect.hpp"

namespace dc::kmedian {

// What the move is expected to gain, over what it costs in recourse. A gain that has held at every
// horizon up to some length is expected to go on for a time in proportion to that length, though
// not past `lifetime`.
double paying_merit(const Retrospect &past, const Retrospect::Option &option, double lifetime);

// For another way to make a change that the proof has forced: whether past demand prefers it.
double lasting_merit(const Retrospect &past, const Retrospect::Option &option);

// Whether the move follows demand that is on its way, rather than mending a lasting fault.
bool follows_drift(const Retrospect &past, const Retrospect::Option &option);

}  // namespace dc::kmedian
