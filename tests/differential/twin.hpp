// An engine to which things go wrong, and which must yet end each step like one to which none did.
#pragma once

#include "differential/saboteur.hpp"
#include "differential/tally.hpp"
#include "harness/audit.hpp"
#include "harness/dice.hpp"

namespace harness {

// Says where two snapshots first differ.
void expect_same_snapshot(const Bytes &found, const Bytes &wanted);

class Twin {
 public:
  Twin(dc_options options, Dice &dice, Tally &tally);

  // Takes the step, perhaps after being restored, given bad input and made to fail. The audit is of
  // the state before the step, which is that of the snapshot. The counts are of the same step on
  // the calm engine. Nothing is returned if dc_improve failed, since that keeps some of its work.
  std::optional<dc_status> take(const Step &step, const Audit &audit, const Bytes &snapshot,
                                const Counts &counts);
  void restore(const Bytes &snapshot);

  [[nodiscard]] const dc_engine *engine() const { return engine_.get(); }

 private:
  void read(const Audit &audit);
  std::optional<dc_status> sabotage(const Call &call, const Counts &counts);

  Dice &dice_;
  Tally &tally_;
  // A stream has its own rates, since some faults show only at once after a load or a failure, and
  // others only when none comes to wipe them out.
  double restore_rate_;
  double failure_rate_;
  double reading_rate_;
  Saboteur saboteur_;
  Engine engine_;
  Plan plan_;  // it is of this engine, which is therefore not restored meanwhile
};

}  // namespace harness
