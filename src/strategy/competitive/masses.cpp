#include "strategy/competitive/masses.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "base/testing.hpp"
#include "strategy/competitive/params.hpp"

namespace dc::competitive {

Masses::Masses(const Space &space)
    : space_(space),
      sites_(space.metric, space.journal),
      mass_(space.journal),
      ids_(space.journal),
      movement_(space.journal),
      index_(space.metric),
      places_(space.metric) {}

double Masses::total() {
  add_up();
  return total_;
}

double Masses::price() {
  add_up();
  return price_;
}

// A new site adds a zero to the end of these sums, so they are exact until some other change.
void Masses::add_up() {
  if (std::exchange(sums_known_, true)) return;
  total_ = 0;
  price_ = 0;
  for (Index site = 0; site < size(); ++site) {
    total_ += mass_[site];
    price_ += sites_[site].value * mass_[site];
  }
}

void Masses::index_sites() {
  if (!std::exchange(indexed_, true)) index_.assign(sites_.cloud());
}

// With a penalty all far sites are equally far, and need not be listed. A cost table is read whole
// whatever the radius, so there a wrong guess would only read it twice.
Connection Masses::connect(const double *point, double guess, double horizon,
                           Connector &connector) {
  const double penalty = space_.options.penalty;
  const double cap = penalty > 0 && total() >= kWholeUnit ? penalty : kInfinity;
  return connector.connect(point, index_, all(),
                           space_.metric.has_coordinates() ? guess : kInfinity,
                           std::min(cap, horizon));
}

void Masses::within(const double *point, double radius, Neighbors &out) const {
  index_.near(as_point(point), just_past(radius), out);
}

double Masses::weigh(const Neighbors &sites, double cheapest) const {
  MassSum<64> mass;
  for (Index n = 0; n < sites.count; ++n) {
    const Index site = sites.index(n);
    if (cheapest == 0 || sites_[site].value >= cheapest) mass.add(mass_[site]);
  }
  return mass.value();
}

std::vector<double> &Masses::edit() {
  disturbed_ = true;
  sums_known_ = false;
  return mass_.edit_all();
}

double Masses::finish_step() {
  if (std::exchange(disturbed_, false)) {
    double distance = 0;
    for (Index site = 0; site < size(); ++site) {
      distance += std::abs(mass_[site] - std::exchange(mass_before_[site], mass_[site]));
    }
    movement_.edit() += distance;
  }
  return *movement_;
}

void Masses::add(Index space_site) {
  const Table &sites = space_.sites();
  const Table::Entry &site = sites[space_site];
  append(site.id, site.key, space_.opening_cost(space_site), places_.of(sites, space_site));
}

void Masses::remove(Index site) {
  disturbed_ |= mass_[site] > 0;
  sums_known_ = false;
  movement_.edit() += mass_before_[site];
  sites_.remove(site);
  if (indexed_) index_.swap_remove(site);
  mass_.swap_remove(site);
  ids_.swap_remove(site);
  swap_remove(mass_before_, site);
}

// Retiring many at a time spreads the cost of choosing the lightest over as many steps.
bool Masses::retire(const Solution &solution) {
  const Index limit = space_.options.departed_limit;
  if (size() - space_.sites().size() <= std::uint64_t{limit} + solution.departed()) return false;

  retirees_.clear();
  for (Index site = 0; site < size(); ++site) {
    if (in_space(site) == kNone && solution.find(sites_[site].key) == kNone)
      retirees_.push_back(site);
  }
  const auto first_kept = retirees_.end() - static_cast<Index>(Params::kKeptOfLimit * limit);
  std::nth_element(retirees_.begin(), first_kept, retirees_.end(), [this](Index a, Index b) {
    return std::pair(mass_[a], a) < std::pair(mass_[b], b);
  });
  retirees_.erase(first_kept, retirees_.end());
  std::sort(retirees_.begin(), retirees_.end(), std::greater<>());
  expect_changes(retirees_.size());
  bool mass_went = false;
  for (const Index site : retirees_) {
    mass_went |= mass_[site] > 0;
    remove(site);
  }
  return mass_went;
}

void Masses::rebuild() {
  mass_before_ = mass_.all();
  disturbed_ = false;
  indexed_ = false;
  sums_known_ = false;
}

void Masses::check() {
  sites_.check();
  DC_INVARIANT(!disturbed_ && mass_before_ == mass_.all());
  DC_INVARIANT(!indexed_ || index_.holds(sites_.cloud()));
  const std::pair kept(total(), price());
  sums_known_ = false;
  DC_INVARIANT(std::pair(total(), price()) == kept);
}

void Masses::save(const Table &balls, Writer &out) const {
  out.f64(*movement_);
  out.u32(size());
  for (Index site = 0; site < size(); ++site) {
    out.f64(mass_[site]);
    out.u32(in_space(site));
    if (in_space(site) != kNone) continue;
    const bool open = balls.find(sites_[site].key) != kNone;
    out.flag(open);
    open ? out.u64(sites_[site].key) : places_.save(sites_, site, out);
  }
}

void Masses::load(const Solution &solution, Reader &in) {
  movement_.edit() = in.amount();
  Index present = 0;
  for (Index left = in.count(12); left > 0; --left) {
    const double mass = in.amount();
    Reader::require(is_amount(mass), "a mass is too large");
    const Index site = in.u32();
    if (site < space_.sites().size()) {
      Reader::require(sites_.find(space_.sites()[site].key) == kNone, "a site has two masses");
      add(site);
      ++present;
    } else {
      Reader::require(site == kNone && !space_.has_declared_sites(), "a mass has no site");
      load_departed(solution, in);
    }
    mass_.edit(size() - 1) = mass;
  }
  Reader::require(present == space_.sites().size(), "a site has no mass");
}

// Nothing refers to a departed site but a center there, so the others get keys that no arrival can.
void Masses::load_departed(const Solution &solution, Reader &in) {
  const double cost = space_.opening_cost(kNone);
  if (!in.flag()) return append(0, 2 * kLargestCounter + size(), cost, places_.load(in));
  const Index center = solution.find(in.u64());
  Reader::require(center != kNone && sites_.find(solution[center].key) == kNone,
                  "a mass has no center of its own");
  append(solution[center].id, solution[center].key, cost, solution[center].position.data());
}

void Masses::append(Id id, Key key, double opening_cost, const double *position) {
  sites_.add({key, key, opening_cost}, position);
  if (indexed_) index_.push(sites_.cloud().read(size() - 1, scratch_));
  mass_.push_back(0);
  ids_.push_back(id);
  mass_before_.push_back(0);
}

}  // namespace dc::competitive
