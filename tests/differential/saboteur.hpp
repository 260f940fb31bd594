// Stands behind an engine's callbacks and its heap, and makes a call fail at a chosen moment.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>

#include "dyncluster.h"

namespace harness {

// The moments at which a call can be made to fail.
enum Moment : std::size_t { kReport, kDistance, kAllocation, kMoments };

using Call = std::function<dc_status()>;
using Counts = std::array<std::size_t, kMoments>;

struct Sabotage {
  Moment moment = kReport;
  std::size_t at = SIZE_MAX;  // so many such moments pass first
  std::size_t manner = 0;     // any number, which picks one of the ways to fail
};

class Saboteur {
 public:
  explicit Saboteur(const dc_options &options)
      : honest_(options.distance), has_penalty_(options.penalty > 0) {}

  // Their `user` is the saboteur.
  static double distance(const double *point, const double *site, std::size_t dimension,
                         void *user);
  static std::int32_t progress(std::uint64_t work, void *user);

  // Makes the call, and returns its status unless the sabotage made it fail. In that case it checks
  // the status. A callback that is about to fail first tries every call on the engine.
  std::optional<dc_status> run(dc_engine *engine, const Call &call, const Sabotage &sabotage = {});

  // Of the last run.
  [[nodiscard]] const Counts &counts() const { return counts_; }

 private:
  bool strikes(Moment moment);

  dc_distance_fn honest_;
  bool has_penalty_;  // which makes infinity a distance
  dc_engine *engine_ = nullptr;
  Sabotage sabotage_;
  Counts counts_{};
  std::uint64_t work_ = 0;
  dc_status wanted_ = DC_OK;         // once a callback has failed
  const char *admitted_ = nullptr;   // a call that got in from a callback
  const char *complaint_ = nullptr;  // any other thing that a callback saw go wrong
};

}  // namespace harness
