#include "kcenter/bound/sweep.hpp"

#include <algorithm>

#include "kcenter/selection.hpp"

namespace dc::radius {
namespace {

// So many coordinates are weighed at a time. Without a screen, they must fit the first-level cache.
constexpr std::size_t kTileValues = 2560;
constexpr std::size_t kScreenedTileValues = 32768;
constexpr Index kBatchSize = 128;
// Sorting a point into its cluster's batch costs as much as this many distances.
constexpr std::uint64_t kWorkOfBatching = 16;
// Batches must spare each point more sources than this, with a screen and without.
constexpr std::uint64_t kLeastSparedScreened = 64;
constexpr std::uint64_t kLeastSpared = kWorkOfBatching;

}  // namespace

void Sweep::clear() {
  sources_.clear();
  masses_.clear();
  every_source_.clear();
}

void Sweep::add(const Cloud &cloud, Index index, double mass) {
  every_source_.push_back(sources_.size());
  sources_.push(cloud, index);
  masses_.push_back(mass);
}

void Sweep::start(const Question &question) {
  question_ = question;
  next_ = 0;
  screened_ = screen_.prepare(question, sources_, masses_);
  by_cluster_ = prepare_batches();
}

bool Sweep::advance() {
  suspects_.clear();
  return by_cluster_ ? advance_by_cluster() : advance_in_order();
}

void Sweep::set_mass(Index source, double mass) {
  masses_[source] = mass;
  if (screened_) screen_.set_mass(source, mass);
}

// By the triangle inequality, a source that is far from a center is far from all of its points.
// Returns whether that spares enough distances to pay for itself.
bool Sweep::prepare_batches() {
  const std::uint64_t least_spared = screened_ ? kLeastSparedScreened : kLeastSpared;
  if (!has_clusters(space_, solution_, table()) || sources_.size() <= least_spared) return false;
  const double far = beyond_cluster(space_.metric, solution_.cost(), question_.radius);
  batches_.resize(solution_.size(), {Cloud(space_.metric), {}, {}});
  std::uint64_t pairs = 0;
  for (Index center = 0; center < solution_.size(); ++center) {
    Batch &batch = batches_[center];
    batch.cloud.clear();
    batch.points.clear();
    batch.sources.clear();
    sources_.near(as_site(solution_.cloud().read(center, scratch_)), far, neighbors_);
    for (Index n = 0; n < neighbors_.count; ++n) batch.sources.push_back(neighbors_.index(n));
    pairs += neighbors_.count;
  }
  return pairs / solution_.size() + least_spared < sources_.size();
}

bool Sweep::advance_in_order() {
  if (next_ == table().size()) return false;
  const std::size_t values = screened_ ? kScreenedTileValues : kTileValues;
  const std::size_t tile = whole_blocks(std::max(values / space_.metric.width(), 4 * kBlock));
  const Index begin = next_;
  next_ = std::min<std::size_t>(begin + tile, table().size());
  weigh(table().cloud(), {begin, next_}, every_source_);
  return true;
}

bool Sweep::advance_by_cluster() {
  Batch *batch = fill_batch();
  if (batch == nullptr) return false;
  space_.meter.charge(kWorkOfBatching * batch->points.size());
  weigh(batch->cloud, {0, batch->cloud.size()}, batch->sources);
  for (Index &suspect : suspects_) suspect = batch->points[suspect];
  batch->cloud.clear();
  batch->points.clear();
  return true;
}

// The next batch to be full, or after the last point any that is not empty.
Sweep::Batch *Sweep::fill_batch() {
  while (next_ < space_.points.size()) {
    Batch &batch = batches_[solution_.owner(next_)];
    batch.cloud.push(space_.points.cloud(), next_);
    batch.points.push_back(next_++);
    if (batch.cloud.size() == kBatchSize) return &batch;
  }
  const auto left = std::find_if(batches_.begin(), batches_.end(),
                                 [](const Batch &batch) { return !batch.points.empty(); });
  return left != batches_.end() ? &*left : nullptr;
}

void Sweep::weigh(const Cloud &cloud, Span span, const std::vector<Index> &sources) {
  if (screened_) return screen_.list_suspects(cloud, span, sources, suspects_);
  loads_.assign(span.end - span.begin, 0);
  for (const Index source : sources) {
    const double *at = sources_.read(source, scratch_);
    const Probe from = question_.role == Role::kSite ? as_point(at) : as_site(at);
    cloud.near(from, span, question_.radius, neighbors_);
    const double mass = masses_[source];
    for (Index n = 0; n < neighbors_.count; ++n) loads_[neighbors_.index(n)] += mass;
  }
  for (Index n = 0; n < count_of(loads_); ++n) {
    if (question_.notes(loads_[n])) suspects_.push_back(span.begin + n);
  }
}

}  // namespace dc::radius
