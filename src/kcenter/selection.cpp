#include "kcenter/selection.hpp"

#include <algorithm>

namespace dc::radius {
namespace {

// Makes the triangle inequality hold for measured distances.
constexpr double kTriangleSlack = 1 + 1e-9;
constexpr std::size_t kLeastSample = 1024;
constexpr std::size_t kSamplePerCenter = 32;
// So many samples' worth of entries are remembered.
constexpr std::size_t kMemoryPerSample = 2;
// A table of up to this many samples is cheaper to take whole than to survey.
constexpr std::size_t kWholeSamples = 8;

}  // namespace

bool has_clusters(const Space &space, const Solution &solution, const Table &table) {
  const bool true_metric = space.metric.built_in() && space.options.metric != DC_SQUARED_EUCLIDEAN;
  return true_metric && &table == &space.points && solution.size() > 0;
}

double beyond_cluster(const Metric &metric, double spread, double radius) {
  return kTriangleSlack * (spread + radius) + 4 * metric.noise();
}

Selection::Selection(const Space &space, const Solution &solution, const Table &table)
    : space_(space),
      solution_(solution),
      table_(table),
      sample_size_(std::max(kLeastSample, kSamplePerCenter * space.options.k)),
      most_whole_(kWholeSamples * sample_size_),
      memory_(space.journal),
      oldest_(space.journal),
      cloud_(space.metric) {}

void Selection::start(Random &random) {
  for (const Index origin : origins_) {
    if (origin != kNone) places_[origin] = kNone;
  }
  origins_.clear();
  if (places_.size() < table_.size()) places_.resize(table_.size(), kNone);

  if (whole()) {
    for (Index origin = 0; origin < table_.size(); ++origin) choose(origin);
    return;
  }
  for (Index n = 0; n < memory_.size(); ++n) {
    const Index origin = table_.find(remembered(n).id, remembered(n).key);
    if (origin != kNone) choose(origin);
  }
  for (std::size_t n = 0; n < sample_size_; ++n) choose(random.below(table_.size()));
}

void Selection::choose(Index origin) {
  if (places_[origin] != kNone) return;
  origins_.push_back(origin);
  places_[origin] = count_of(origins_) - 1;
}

void Selection::lay_out() {
  clusters_.clear();
  if (has_clusters(space_, solution_, table_)) sort_by_cluster();
  cloud_.clear();
  cloud_.reserve(origins_.size());
  for (const Index origin : origins_) cloud_.push(table_.cloud(), origin);
  space_.meter.charge(size());
}

void Selection::sort_by_cluster() {
  clusters_.resize(solution_.size());
  unsorted_ = origins_;
  for (const Index point : unsorted_) ++clusters_[solution_.owner(point)].end;
  Index begin = 0;
  for (Cluster &cluster : clusters_) begin += std::exchange(cluster.end, begin);
  for (const Index point : unsorted_) {
    Cluster &cluster = clusters_[solution_.owner(point)];
    cluster.spread = std::max(cluster.spread, solution_.distance(point));
    places_[point] = cluster.end;
    origins_[cluster.end++] = point;
  }
}

Index Selection::include(Index origin) {
  if (places_[origin] == kNone) {
    choose(origin);
    cloud_.push(table_.cloud(), origin);
  }
  return places_[origin];
}

Index Selection::append(const Cloud &other, Index index) {
  origins_.push_back(kNone);
  cloud_.push(other, index);
  return size() - 1;
}

void Selection::remember(Index origin) {
  if (whole()) return;
  const Name name = name_of(table_, origin);
  if (memory_.size() < kMemoryPerSample * sample_size_) return memory_.push_back(name);
  memory_.edit(*oldest_) = name;
  oldest_.edit() = (*oldest_ + 1) % memory_.size();
}

const std::vector<Span> &Selection::spans_near(Probe from, double radius) {
  spans_.clear();
  const auto take = [this](Index begin, Index end) {
    if (begin == end) return;
    begin -= begin % kBlock;
    if (spans_.empty() || spans_.back().end < begin) spans_.push_back({begin, end});
    spans_.back().end = end;
  };
  if (!clusters_.empty()) solution_.cloud().row(from, row_);
  const double margin = beyond_cluster(space_.metric, 0, radius);
  Index begin = 0;
  for (Index center = 0; center < count_of(clusters_); ++center) {
    const Cluster &cluster = clusters_[center];
    if (row_[center] < kTriangleSlack * cluster.spread + margin) take(begin, cluster.end);
    begin = cluster.end;
  }
  take(begin, size());
  return spans_;
}

void Selection::save(Writer &out) const {
  out.u32(memory_.size());
  for (Index n = 0; n < memory_.size(); ++n) {
    out.u64(remembered(n).id);
    out.u64(remembered(n).key);
  }
}

void Selection::load(Reader &in) {
  for (Index left = in.count(sizeof(Name)); left > 0; --left) {
    memory_.push_back({in.u64(), in.u64()});
  }
}

}  // namespace dc::radius
