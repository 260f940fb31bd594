#include "differential/tally.hpp"

#include <cmath>

#include "harness/anatomy.hpp"
#include "harness/expect.hpp"
#include "harness/faulty_heap.hpp"

namespace harness {
namespace {

constexpr std::array kPathNames = {"boxes",
                                   "a sample",
                                   "a thinned working set",
                                   "a retired site",
                                   "a forgotten point",
                                   "a restored engine",
                                   "a dropped working state",
                                   "a cancelled call",
                                   "a failed distance",
                                   "a refused allocation",
                                   "a call from a callback",
                                   "bad input",
                                   "pending work",
                                   "a handover half done",
                                   "a failed dc_improve",
                                   "an applied plan",
                                   "a stale plan",
                                   "deferred repair"};
static_assert(kPathNames.size() == static_cast<std::size_t>(Path::kCount));

struct Target {
  const char *name;
  double least_share;
};

// The miniature's samples have about ten points and hardly any margin, so their estimates are
// rough.
constexpr std::array<Target, static_cast<std::size_t>(Aim::kCount)> kTargets = {{
    {"a proof on the whole input", 0.99},
    {"a proof with boxes", 0.97},
    {"a proof on a sample", 0.9},
    {"a proof with a thinned working set", 0.9},
    {"a proof once no work is pending", 0.97},
    {"an estimate below every solution found", 0.6},
}};

// The next two read the certified strategy's working state, as docs/internals lists its fields.
constexpr std::size_t kBackOffBytes = 32;

void read_sum_state(const Bytes &snapshot, const Anatomy &anatomy, Tally &tally) {
  const Anatomy::List members(snapshot, anatomy.method_version + 4 + 16 + kBackOffBytes, 16);
  const std::size_t grain = members.end() + 8 * members.count;
  int exponent = 0;
  expect(std::frexp(peek<double>(snapshot, grain), &exponent) == 0.5,
         "the tally cannot read this working state");
  if (peek<std::uint32_t>(snapshot, grain + 8) > 0) tally.reach(Path::kBoxes);
  if (members.count < anatomy.points.count) tally.reach(Path::kSample);
}

void read_radius_state(const Bytes &snapshot, const Anatomy &anatomy, Tally &tally) {
  const Anatomy::List witnesses(snapshot, anatomy.method_version + 4 + kBackOffBytes + 32, 16);
  const Anatomy::List cover(snapshot, witnesses.end(), 24);
  const Anatomy::List members(snapshot, cover.end() + 16, 16);
  expect(members.count <= peek<std::uint64_t>(snapshot, anatomy.next_key),
         "the tally cannot read this working state");
  if (members.count > 0 && members.count < anatomy.points.count) {
    tally.reach(Path::kThinnedWorkingSet);
  }
}

// Without glibc, malloc is not replaced.
bool is_possible(std::size_t path) {
  return static_cast<Path>(path) != Path::kOutOfMemory || heap.blocks != 0;
}

}  // namespace

void Tally::begin_stream() {
  ++streams_;
  in_this_stream_.reset();
}

void Tally::reach(Path path) {
  const auto index = static_cast<std::size_t>(path);
  if (!in_this_stream_[index]) ++streams_by_path_.at(index);
  in_this_stream_.set(index);
  in_this_step_.set(index);
}

void Tally::count_step(const Bytes &snapshot) {
  ++steps_;
  in_this_step_.reset();
  const Anatomy anatomy(snapshot);
  if (peek<std::uint64_t>(snapshot, anatomy.retired_sites) > 0) reach(Path::kRetiredSite);
  if (peek<std::int32_t>(snapshot, kStrategyAt) != DC_CERTIFIED) return;
  if (peek<std::int32_t>(snapshot, kDeferredAt) != 0) {
    if (peek<std::uint32_t>(snapshot, snapshot.size() - kChecksumBytes - 4) > 0)
      reach(Path::kHalfHandover);
    return reach(Path::kDeferred);
  }
  const bool k_center = peek<std::int32_t>(snapshot, kObjectiveAt) == DC_K_CENTER;
  (k_center ? read_radius_state : read_sum_state)(snapshot, anatomy, *this);
}

void Tally::count_search(const Cheapest &cheapest) {
  ++searches_;
  exhaustive_searches_ += cheapest.is_optimum ? 1 : 0;
}

void Tally::count_aim(Aim aim, bool met) {
  Score &score = scores_.at(static_cast<std::size_t>(aim));
  ++score.tried;
  score.met += met ? 1 : 0;
}

void Tally::count_proof(bool proved) {
  const auto used = [this](Path path) { return in_this_step_[static_cast<std::size_t>(path)]; };
  if (used(Path::kDeferred)) return count_aim(Aim::kProofWhenDone, proved);
  if (used(Path::kBoxes)) return count_aim(Aim::kProofByBoxes, proved);
  if (used(Path::kSample)) return count_aim(Aim::kProofBySample, proved);
  count_aim(used(Path::kThinnedWorkingSet) ? Aim::kProofByWorkingSet : Aim::kProof, proved);
}

void Tally::expect_aims_met() const {
  for (std::size_t aim = 0; aim < kAims; ++aim) {
    const auto [tried, met] = scores_.at(aim);
    expect(tried > 0 && met >= kTargets.at(aim).least_share * tried, "only ", met, " of ", tried,
           " steps had ", kTargets.at(aim).name);
  }
}

void Tally::expect_all_reached() const {
  for (std::size_t path = 0; path < kPaths; ++path) {
    expect(streams_by_path_.at(path) > 0 || !is_possible(path), "no stream reached ",
           kPathNames.at(path));
  }
}

std::ostream &operator<<(std::ostream &out, const Tally &tally) {
  out << tally.streams_ << " streams, " << tally.steps_ << " steps. Of " << tally.searches_
      << " searches for a solution below the bound, " << tally.exhaustive_searches_
      << " were exhaustive.\nStreams with\n";
  for (std::size_t path = 0; path < Tally::kPaths; ++path) {
    out << "  " << kPathNames.at(path) << ": " << tally.streams_by_path_.at(path)
        << (is_possible(path) ? "\n" : " (skipped on this system)\n");
  }
  out << "Steps of the certified strategy with\n";
  for (std::size_t aim = 0; aim < Tally::kAims; ++aim) {
    const auto [tried, met] = tally.scores_.at(aim);
    out << "  " << kTargets.at(aim).name << ": " << met << " of " << tried << '\n';
  }
  return out;
}

}  // namespace harness
