#include "kcenter/bound/witnesses.hpp"

#include <algorithm>
#include <numeric>

#include "base/testing.hpp"

namespace dc::radius {
namespace {

// Well above the relative error of a measured distance.
constexpr double kDistanceError = 1e-10;

}  // namespace

Certificate::Certificate(const Space &space, const Solution &solution)
    : space_(space),
      solution_(solution),
      witnesses_(space.journal),
      radius_(space.journal),
      cap_(space.journal),
      index_(space.metric) {}

double Certificate::surplus() const {
  return weight_ - outliers(space_) * *cap_ - solution_.free_centers();
}

void Certificate::assign(const Packing &packing) {
  witnesses_.edit_all().assign(packing.witnesses.begin(), packing.witnesses.end());
  radius_.edit() = packing.radius;
  cap_.edit() = packing.cap;
  rebuild();
}

void Certificate::begin_step() {
  for (const Witness &mover : movers_) mover_numbers_.erase(mover.id);
  movers_.clear();
}

void Certificate::point_leaving(Index point) {
  const Index number = numbers_.find(space_.points[point].id);
  if (number == kNone) return;
  const Witness witness = witnesses_[number];
  movers_.push_back(witness);
  mover_numbers_.insert(witness.id, count_of(movers_) - 1);
  weight_ -= witness.weight;
  numbers_.move(witnesses().back().id, number);
  numbers_.erase(witness.id);
  witnesses_.swap_remove(number);
  if (*radius_ > 0) index_.swap_remove(number);
}

void Certificate::point_added(Index point) {
  const Index number = movers_.empty() ? kNone : mover_numbers_.find(space_.points[point].id);
  if (number == kNone) return;
  Witness witness = movers_[number];
  if (*radius_ > 0) {
    witness.weight = std::min(witness.weight, room_at(point));
    index_.push(space_.points.cloud().read(point, scratch_));
  }
  numbers_.insert(witness.id, witnesses_.size());
  witnesses_.push_back(witness);
  weight_ += witness.weight;
}

double Certificate::load_at(const double *site) {
  index_.near(as_site(site), *radius_, near_);
  double load = 0;
  for (Index n = 0; n < near_.count; ++n) load += witnesses_[near_.index(n)].weight;
  return load;
}

// The weight that a point can take without overloading a site or an open center.
double Certificate::room_at(Index point) {
  double room = kInfinity;
  for (const Cloud *cloud : {&space_.sites().cloud(), &solution_.cloud()}) {
    cloud->near(as_point(space_.points.cloud().read(point, scratch_)), *radius_, sites_);
    for (Index n = 0; n < sites_.count; ++n) {
      if (cloud == &solution_.cloud() && solution_[sites_.index(n)].pinned) return 0;
      room = std::min(room, 1 - load_at(cloud->read(sites_.index(n), scratch_)));
    }
  }
  return std::max(room, 0.0);
}

bool Certificate::trim(Index site) {
  if (*radius_ == 0) return false;
  const double excess = load_at(space_.sites().cloud().read(site, scratch_)) - 1;
  if (excess > 0) lighten(excess);
  return excess > 0;
}

// The oldest witnesses give way, since in most streams they are the next to leave.
void Certificate::lighten(double excess) {
  const auto key_of = [this](Index n) {
    return space_.points[space_.points.find(witnesses_[near_.index(n)].id)].key;
  };
  order_.resize(near_.count);
  std::iota(order_.begin(), order_.end(), 0);
  std::sort(order_.begin(), order_.end(), [&](Index a, Index b) { return key_of(a) < key_of(b); });
  weight_ -= excess;
  for (auto n = order_.begin(); n != order_.end() && excess > 0; ++n) {
    double &weight = witnesses_.edit(near_.index(*n)).weight;
    const double cut = std::min(weight, excess);
    weight -= cut;
    excess -= cut;
  }
}

void Certificate::rebuild() {
  movers_.clear();
  mover_numbers_.clear();
  count_witnesses();
  if (*radius_ > 0) index_.assign(gather());
}

void Certificate::count_witnesses() {
  numbers_.clear();
  weight_ = 0;
  for (Index number = 0; number < witnesses_.size(); ++number) {
    const Witness &witness = witnesses_[number];
    Reader::require(numbers_.find(witness.id) == kNone, "a witness is repeated");
    numbers_.insert(witness.id, number);
    weight_ += witness.weight;
  }
}

Cloud Certificate::gather() const {
  Cloud members(space_.metric);
  members.reserve(witnesses_.size());
  for (const Witness &witness : witnesses()) {
    members.push(space_.points.cloud(), space_.points.find(witness.id));
  }
  return members;
}

// Beside the caches, this checks the proof itself.
void Certificate::check() {
  double weight = 0;
  for (Index number = 0; number < witnesses_.size(); ++number) {
    DC_INVARIANT(numbers_.find(witnesses_[number].id) == number);
    DC_INVARIANT(witnesses_[number].weight <= *cap_);
    weight += witnesses_[number].weight;
  }
  DC_INVARIANT(weight == weight_);
  if (*radius_ == 0) return;
  DC_INVARIANT(index_.holds(gather()));
  for (Index site = 0; site < space_.sites().size(); ++site) {
    DC_INVARIANT(load_at(space_.sites().cloud().read(site, scratch_)) <= 1);
  }
  for (Index center = 0; center < solution_.size(); ++center) {
    const double most = solution_[center].pinned ? 0 : 1;
    DC_INVARIANT(load_at(solution_.cloud().read(center, scratch_)) <= most);
  }
}

void Certificate::save(Writer &out) const {
  out.f64(*radius_);
  out.f64(*cap_);
  save_list(witnesses(), out);
}

void Certificate::load(Reader &in) {
  radius_.edit() = in.amount();
  cap_.edit() = in.amount();
  Reader::require(*cap_ <= DC_MAX_K + 1.0, "the cap on weights is out of range");
  for (const Witness &witness : load_list(in)) {
    Reader::require(space_.points.find(witness.id) != kNone, "a witness is unknown");
    Reader::require(witness.weight <= *cap_ && witness.weight == round_to_grain(witness.weight),
                    "a witness's weight is out of range");
    witnesses_.push_back(witness);
  }
  count_witnesses();
}

// A cost table or a callback is its own truth.
double net_of_rounding(const Metric &metric, double radius) {
  return metric.has_coordinates() ? std::max(radius * (1 - kDistanceError) - metric.noise(), 0.0)
                                  : radius;
}

double gross_of_rounding(const Metric &metric, double bound) {
  return metric.has_coordinates() ? (bound + metric.noise()) * (1 + 2 * kDistanceError) : bound;
}

}  // namespace dc::radius
