#include "competitive/masses.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "bounds/connection.hpp"

namespace dc::competitive {
namespace {

// As many departed sites are kept as there are points, and at least this many.
constexpr Index kLeastKept = 256;

}  // namespace

Masses::Masses(const Space &space)
    : space_(space),
      sites_(space.metric, space.journal),
      mass_(space.journal),
      departed_(space.journal),
      movement_(space.journal),
      places_(space.metric) {}

double Masses::total() const { return std::accumulate(all().begin(), all().end(), 0.0); }

// A new site adds a zero to the end of this sum, so the kept value is exact until some other
// change.
double Masses::price() {
  if (price_known_) return price_;
  price_ = 0;
  for (Index site = 0; site < size(); ++site) price_ += sites_[site].value * mass_[site];
  price_known_ = true;
  return price_;
}

void Masses::within(const double *point, double radius, Neighbors &out) const {
  sites_.cloud().near(as_point(point), just_past(radius), out);
}

double Masses::weigh(const Neighbors &sites, double cheapest) const {
  double mass = 0;
  for (Index n = 0; n < sites.count; ++n) {
    const Index site = sites.index(n);
    if (cheapest == 0 || sites_[site].value >= cheapest) mass += mass_[site];
  }
  return mass;
}

std::vector<double> &Masses::edit() {
  moved_ = true;
  price_known_ = false;
  return mass_.edit_all();
}

double Masses::finish_step() {
  if (std::exchange(moved_, false)) {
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
  append(sites[space_site].key, space_.opening_cost(space_site), places_.of(sites, space_site), 0,
         false);
}

void Masses::depart(Key key) { departed_.edit(sites_.find(key)) = 1; }

void Masses::remove(Index site) {
  moved_ |= mass_[site] > 0;
  price_known_ = false;
  movement_.edit() += mass_before_[site];
  sites_.remove(site);
  mass_.swap_remove(site);
  departed_.swap_remove(site);
  swap_remove(mass_before_, site);
}

// Retiring many at a time spreads the cost of choosing the lightest over as many steps.
const std::vector<Index> &Masses::choose_retirees(const Solution &solution) {
  retirees_.clear();
  const Index kept = std::max(space_.points.size(), kLeastKept);
  const Index departed = size() - space_.sites().size();
  if (departed <= std::size_t{kept} + kept / 2 + solution.size()) return retirees_;

  for (Index site = 0; site < size(); ++site) {
    if (departed_[site] != 0 && solution.find(sites_[site].key) == kNone) retirees_.push_back(site);
  }
  const auto first_kept = retirees_.end() - kept;
  std::nth_element(retirees_.begin(), first_kept, retirees_.end(), [this](Index a, Index b) {
    return std::pair(mass_[a], sites_[a].key) < std::pair(mass_[b], sites_[b].key);
  });
  retirees_.erase(first_kept, retirees_.end());
  std::sort(retirees_.begin(), retirees_.end(), std::greater<>());
  return retirees_;
}

void Masses::rebuild() {
  mass_before_ = mass_.all();
  moved_ = false;
  price_known_ = false;
}

void Masses::save(Writer &out) const {
  IdMap indexes;
  for (Index site = 0; site < space_.sites().size(); ++site) {
    indexes.insert(space_.sites()[site].key, site);
  }
  out.f64(*movement_);
  out.u32(size());
  for (Index site = 0; site < size(); ++site) {
    out.f64(mass_[site]);
    out.u32(indexes.find(sites_[site].key));
    if (departed_[site] == 0) continue;
    out.u64(sites_[site].key);
    places_.save(sites_, site, out);
  }
}

void Masses::load(Reader &in) {
  movement_.edit() = in.amount();
  const Table &sites = space_.sites();
  Index present = 0;
  for (Index left = in.count(12); left > 0; --left) {
    const double mass = in.amount();
    const Index site = in.u32();
    const bool departed = site == kNone && !space_.has_declared_sites();
    Reader::require(is_amount(mass) && (departed || site < sites.size()), "a mass has no site");
    const Key key = departed ? in.u64() : sites[site].key;
    Reader::require(sites_.find(key) == kNone, "a site has two masses");
    append(key, space_.opening_cost(site), departed ? places_.load(in) : places_.of(sites, site),
           mass, departed);
    present += departed ? 0 : 1;
  }
  Reader::require(present == sites.size(), "a site has no mass");
}

void Masses::append(Key key, double opening_cost, const double *position, double mass,
                    bool departed) {
  sites_.add({key, key, opening_cost}, position);
  mass_.push_back(mass);
  departed_.push_back(departed ? 1 : 0);
  mass_before_.push_back(mass);
}

}  // namespace dc::competitive
