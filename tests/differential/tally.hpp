// Counts the streams that reach each path, to show that a run has tested what it is meant to.
#pragma once

#include <array>
#include <bitset>
#include <ostream>

#include "harness/cheapest.hpp"
#include "harness/driver.hpp"

namespace harness {

// A new one joins here, and gets its name in tally.cpp.
enum class Path {
  kBoxes,
  kSample,
  kThinnedWorkingSet,
  kRetiredSite,
  kForgottenPoint,
  kRestored,
  kDroppedState,
  kCancelled,
  kFailedDistance,
  kOutOfMemory,
  kIntrusion,
  kBadInput,
  kPendingWork,
  kHalfHandover,
  kFailedImprove,
  kAppliedPlan,
  kStalePlan,
  kDeferred,
  kCount
};

// What should hold after nearly all steps, though not after each. A new one gets its name and its
// least share in tally.cpp.
enum class Aim {
  kProof,
  kProofByBoxes,
  kProofBySample,
  kProofByWorkingSet,
  kProofWhenDone,
  kLowEstimate,
  kCount
};

class Tally {
 public:
  void begin_stream();
  void reach(Path path);
  // Sees from a snapshot which methods for large inputs are at work.
  void count_step(const Bytes &snapshot);
  void count_search(const Cheapest &cheapest);
  void count_aim(Aim aim, bool met);
  // Under the method that the last step showed at work.
  void count_proof(bool proved);

  [[nodiscard]] std::size_t streams() const { return streams_; }
  // Fails if a path was never reached.
  void expect_all_reached() const;
  // Fails if an aim was missed too often.
  void expect_aims_met() const;

  friend std::ostream &operator<<(std::ostream &out, const Tally &tally);

 private:
  static constexpr auto kPaths = static_cast<std::size_t>(Path::kCount);
  static constexpr auto kAims = static_cast<std::size_t>(Aim::kCount);

  struct Score {
    std::size_t tried = 0;
    std::size_t met = 0;
  };

  std::size_t streams_ = 0;
  std::size_t steps_ = 0;
  std::size_t searches_ = 0;
  std::size_t exhaustive_searches_ = 0;
  std::bitset<kPaths> in_this_stream_;
  std::bitset<kPaths> in_this_step_;
  std::array<Score, kAims> scores_{};
  std::array<std::size_t, kPaths> streams_by_path_{};
};

}  // namespace harness
