// What the engine asks of a strategy.
#pragma once

#include <algorithm>
#include <vector>

#include "model/observer.hpp"

namespace dc {

struct StepResult {
  double lower_bound = 0;
  bool estimated = false;
  double fractional_recourse = 0;          // in all, so far
  Index retired_sites = 0;                 // in this step
  Index repairs = 0;                       // in this step
  std::int32_t cause = DC_MOVE_GUARANTEE;  // of any moves
  bool pending = false;
};

inline std::int32_t load_cause(Reader &in) {
  const std::uint32_t cause = in.u32();
  Reader::require(cause <= DC_MOVE_PLAN, "the cause of a move is unknown");
  return static_cast<std::int32_t>(cause);
}

// What a lower bound stands to lose by points that leave, for one who cannot ask the strategy.
struct Exposure {
  double per_weight = 0;  // the bound falls by at most this for each unit of weight that is lost
  double spare = 0;       // and is void once so much is
  // If there are any, only they count, and with these weights in place of their own.
  std::vector<WeightedId> witnesses;

  [[nodiscard]] double lose(double lost, WeightedId leaver) const {
    if (witnesses.empty() || lost >= spare) return lost + leaver.weight;
    for (const WeightedId &witness : witnesses)
      lost += witness.id == leaver.id ? witness.weight : 0;
    return lost;
  }
  [[nodiscard]] double bound_after(double bound, double lost) const {
    return lost < spare ? std::max(bound - per_weight * lost, 0.0) : 0;
  }
};

class Strategy : public Observer {
 public:
  // The factor by which the cost may exceed the lower bound.
  [[nodiscard]] virtual double guarantee() const = 0;

  // Ends a step: opens and closes centers in the Solution. If there are points there are sites, and
  // at least one center must be open afterwards.
  virtual StepResult settle() = 0;

  // After settle, for the certified strategy in a Replica.
  virtual void expose(Exposure & /*out*/) const {}

  // For a strategy that keeps sites after their points have left: how many it has, live ones too.
  [[nodiscard]] virtual Index sites_kept() const { return 0; }

  // The version of what save writes and load reads, from 1. The engine stores it.
  [[nodiscard]] virtual std::uint32_t state_version() const = 0;
  // Runs in place of load on the state of an earlier version, and may leave any of it unread.
  virtual void upgrade(std::uint32_t /*version*/, Reader & /*in*/) { adopt(); }
};

}  // namespace dc
