// One call that changes an engine, as data.
#pragma once

#include <cstdint>
#include <vector>

namespace harness {

using Position = std::vector<double>;

struct Step {
  enum class Kind {
    kUpdate,
    kAddSites,
    kRemoveSites,
    kPin,
    kUnpin,
    kStart,        // an update in which `removed` names the centers
    kReconfigure,  // `values` are k, beta and move_cost
    // These two are steps only if they have something to do.
    kImprove,  // the one value is the work, or infinity
    kApply,    // of the last plan, once it has run
    // The rest are not steps to the engine.
    kPlan,         // `values` are k and beta
    kSetDuration,  // the one value
    kTrack,        // the one value is 1 or 0
    kExtendMatrix  // `added` are the two counts, `positions` the rows and `values` the columns
  };

  Kind kind = Kind::kUpdate;
  std::vector<std::uint64_t> removed;
  std::vector<std::uint64_t> added;  // also the one site to pin or unpin
  std::vector<double> positions;
  std::vector<double> values;  // weights or opening costs; empty for the default
  std::vector<double> center_positions = {};

  [[nodiscard]] bool is_setting() const { return kind >= Kind::kPlan; }
  [[nodiscard]] bool is_planned() const { return kind == Kind::kImprove || kind == Kind::kApply; }
};

}  // namespace harness
