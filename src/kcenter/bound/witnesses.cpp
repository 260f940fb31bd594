#include "kcenter/bound/witnesses.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "kcenter/bound/packing.hpp"

namespace dc::radius {
namespace {

// Well above the relative error of a measured distance.
constexpr double kDistanceError = 1e-10;

}  // namespace

Index WitnessList::find(Index point) const {
  const Key key = space_.points[point].key;
  for (Index witness = 0; witness < list_.size(); ++witness) {
    if (list_[witness].name.key == key) return witness;
  }
  return kNone;
}

const Neighbors &WitnessList::near(Index site, double radius) {
  cloud_.near(as_site(space_.sites().cloud().read(site, scratch_)), radius, neighbors_);
  return neighbors_;
}

void WitnessList::clear() {
  list_.edit_all().clear();
  cloud_.clear();
}

void WitnessList::add(Index point, double weight) {
  list_.push_back({name_of(space_.points, point), weight});
  cloud_.push(space_.points.cloud(), point);
}

void WitnessList::remove(Index witness) {
  list_.swap_remove(witness);
  cloud_.swap_remove(witness);
}

void WitnessList::rebuild() {
  cloud_.clear();
  for (const Witness &witness : all()) {
    cloud_.push(space_.points.cloud(), space_.points.find(witness.name.id));
  }
}

void WitnessList::save(Writer &out) const {
  out.u32(list_.size());
  for (const Witness &witness : all()) {
    out.u64(witness.name.id);
    out.f64(witness.weight);
  }
}

void WitnessList::load(Reader &in) {
  IdMap seen;
  for (Index left = in.count(sizeof(Id) + sizeof(double)); left > 0; --left) {
    const Id id = in.u64();
    const double weight = in.amount();
    const Index point = space_.points.find(id);
    Reader::require(point != kNone && seen.find(id) == kNone, "a witness is unknown or repeated");
    Reader::require(weight <= space_.options.k + 1.0 && weight == round_to_grain(weight),
                    "a witness's weight is out of range");
    seen.insert(id, point);
    add(point, weight);
  }
}

void Certificate::clear() {
  witnesses_.clear();
  weight_ = 0;
}

void Certificate::add(Index point, double weight) {
  witnesses_.add(point, weight);
  weight_ += weight;
}

void Certificate::claim(double radius) {
  radius_.edit() = radius;
  check_weight();
}

void Certificate::check_weight() {
  if (weight_ <= free_centers()) radius_.edit() = 0;
}

void Certificate::point_leaving(Index point) {
  const Index witness = witnesses_.find(point);
  if (witness == kNone) return;
  weight_ -= witnesses()[witness].weight;
  witnesses_.remove(witness);
  check_weight();
}

bool Certificate::site_added(Index site) {
  if (*radius_ == 0) return false;
  const Neighbors &near = witnesses_.near(site, *radius_);
  double excess = -1;
  for (Index n = 0; n < near.count; ++n) excess += witnesses()[near.index(n)].weight;
  if (excess <= 0) return false;
  order_.resize(near.count);
  std::iota(order_.begin(), order_.end(), 0);
  weight_ - excess > free_centers() ? lighten(near, excess) : shrink(near, excess);
  return true;
}

// The oldest witnesses give way, since in most streams they are the next to leave.
void Certificate::lighten(const Neighbors &near, double excess) {
  std::sort(order_.begin(), order_.end(), [&](Index a, Index b) {
    return witnesses()[near.index(a)].name.key < witnesses()[near.index(b)].name.key;
  });
  weight_ -= excess;
  for (const Index n : order_) {
    const double weight = witnesses()[near.index(n)].weight;
    const double cut = std::min(weight, excess);
    witnesses_.set_weight(near.index(n), weight - cut);
    excess -= cut;
  }
}

// The radius shrinks until the site is no longer overloaded.
void Certificate::shrink(const Neighbors &near, double excess) {
  std::sort(order_.begin(), order_.end(), [&](Index a, Index b) {
    return std::tie(near.distances[b], a) < std::tie(near.distances[a], b);
  });
  for (const Index n : order_) {
    if (excess <= 0) break;
    excess -= witnesses()[near.index(n)].weight;
    radius_.edit() = near.distances[n];
  }
}

void Certificate::rebuild() {
  witnesses_.rebuild();
  weight_ = 0;
  for (const Witness &witness : witnesses()) weight_ += witness.weight;
}

void Certificate::save(Writer &out) const {
  out.f64(*radius_);
  witnesses_.save(out);
}

void Certificate::load(Reader &in) {
  radius_.edit() = in.amount();
  witnesses_.load(in);
  rebuild();
  Reader::require(*radius_ == 0 || weight_ > free_centers(), "the witnesses prove nothing");
}

// A cost table or a callback is its own truth.
double net_of_rounding(const Metric &metric, double radius) {
  return metric.built_in() ? std::max(radius * (1 - kDistanceError) - metric.noise(), 0.0) : radius;
}

double gross_of_rounding(const Metric &metric, double bound) {
  return metric.built_in() ? (bound + metric.noise()) * (1 + 2 * kDistanceError) : bound;
}

}  // namespace dc::radius
