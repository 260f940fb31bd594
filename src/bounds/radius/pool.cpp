#include "bounds/radius/pool.hpp"

#include <algorithm>

namespace dc::radius {
namespace {

constexpr std::size_t kLeastSample = 1024;
constexpr std::size_t kSamplePerCenter = 16;
constexpr std::size_t kMemoryPerSample = 2;
// A table of up to this many samples is cheaper to take whole than to survey.
constexpr std::size_t kWholeSamples = 4;

}  // namespace

Selection::Selection(const Space &space, const Table &table)
    : table_(table),
      sample_size_(std::max(kLeastSample, kSamplePerCenter * space.options.k)),
      memory_size_(kMemoryPerSample * sample_size_),
      memory_(space.journal),
      oldest_(space.journal),
      cloud_(space.metric) {}

void Selection::gather(Random &random) {
  whole_ = table_.size() <= kWholeSamples * sample_size_;
  if (whole_) {
    cloud_.assign(table_.cloud());
    origins_.resize(table_.size());
    for (Index place = 0; place < table_.size(); ++place) origins_[place] = place;
    return;
  }
  cloud_.clear();
  origins_.clear();
  places_.clear();
  for (const Name &name : memory_.all()) {
    const Index origin = table_.find(name.id, name.key);
    if (origin != kNone) include(origin);
  }
  for (std::size_t n = 0; n < sample_size_; ++n) include(random.below(table_.size()));
}

Index Selection::include(Index origin) {
  if (whole_) return origin;
  Index place = places_.find(origin);
  if (place == kNone) {
    place = append(table_.cloud(), origin);
    origins_[place] = origin;
    places_.insert(origin, place);
  }
  return place;
}

Index Selection::append(const Cloud &other, Index index) {
  cloud_.push(other, index);
  origins_.push_back(kNone);
  return size() - 1;
}

void Selection::remember(Index origin) {
  if (table_.size() <= kWholeSamples * sample_size_) return;
  const Name name{table_[origin].id, table_[origin].key};
  if (memory_.size() < memory_size_) return memory_.push_back(name);
  memory_.edit(*oldest_) = name;
  oldest_.edit() = (*oldest_ + 1) % memory_.size();
}

void Selection::save(Writer &out) const {
  out.u32(memory_.size());
  for (const Name &name : memory_.all()) {
    out.u64(name.id);
    out.u64(name.key);
  }
  out.u32(*oldest_);
}

void Selection::load(Reader &in) {
  for (Index left = in.count(sizeof(Name)); left > 0; --left) {
    memory_.push_back({in.u64(), in.u64()});
  }
  oldest_.edit() = in.u32();
  Reader::require(*oldest_ == 0 || *oldest_ < memory_.size(), "a ring's start is past its end");
}

Pool::Pool(const Space &space, const Solution &solution)
    : points(space, space.points),
      sites(space, space.sites()),
      space_(space),
      solution_(solution) {}

void Pool::gather() {
  const Index count = space_.points.size();
  random.state = scramble(space_.options.seed) + (count > 0 ? space_.points[count - 1].key : 0);
  points.gather(random);
  sites.gather(random);
  space_.meter.charge(size());
  if (!points.whole()) include_farthest_points();

  centers_.clear();
  pins_.clear();
  for (Index center = 0; center < solution_.size(); ++center) {
    const Index site = space_.sites().find(solution_[center].id, solution_[center].key);
    centers_.push_back(site != kNone ? sites.include(site)
                                     : sites.append(solution_.cloud(), center));
    if (solution_[center].pinned) pins_.push_back(centers_.back());
  }
}

void Pool::include_farthest_points() {
  if (solution_.size() == 0) return;
  farthest_.assign(solution_.size(), kNone);
  for (Index point = 0; point < space_.points.size(); ++point) {
    Index &farthest = farthest_[solution_.owner(point)];
    if (farthest == kNone || solution_.distance(point) > solution_.distance(farthest)) {
      farthest = point;
    }
  }
  for (const Index point : farthest_) {
    if (point != kNone) points.include(point);
  }
}

void Pool::save(Writer &out) const {
  points.save(out);
  sites.save(out);
}

void Pool::load(Reader &in) {
  points.load(in);
  sites.load(in);
}

}  // namespace dc::radius
