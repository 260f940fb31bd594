// What must hold after each step, beyond what the audit checks on inputs of any size. A new promise
// joins in promises.cpp.
#pragma once

#include "differential/draw.hpp"
#include "differential/tally.hpp"
#include "harness/audit.hpp"

namespace harness {

struct Outcome {
  const Stream &stream;
  const Audit &audit;
  const Bytes &snapshot;
  Dice &dice;
  Tally &tally;
};

void check_promises(const Outcome &outcome);

}  // namespace harness
