#include "kmedian/search/trial.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kmedian/coreset.hpp"

namespace dc::kmedian {
namespace {

// Losses are running sums of terms up to the ceiling. They are found again when the cost has moved
// this far from it, before rounding can hide a gain or a fallback a loss.
constexpr double kFallFromCeiling = 64;
constexpr double kRoomUnderCeiling = 2;

}  // namespace

Trial::Trial(const Problem &problem, const std::vector<Key> &settled)
    : problem_(problem),
      cap_(problem.metric.cap()),
      clients_(problem.client_count()),
      seconds_(problem.client_count()),
      sites_(problem.site_count()),
      center_index_(problem.metric),
      client_index_(problem.metric) {
  Cloud places(problem.metric);
  for (const Index site : problem.centers) {
    sites_[site].settled =
        std::binary_search(settled.begin(), settled.end(), problem.sites[site].key);
    if (sites_[site].settled) settled_.push_back(site);
    sites_[site].number = size();
    opening_.set(size(), problem.sites[site].opening_cost);
    centers_.push_back(site);
    places.push(problem.places, site);
  }
  recourse_ = size() - count_of(settled_);
  center_index_.assign(places);

  std::vector<double> reaches(problem.client_count());
  for (Index client = 0; client < problem.client_count(); ++client) {
    clients_[client].weight = problem.weights[client];
    find_centers(client);
    reaches[client] = reach(client);
  }
  if (problem.table == nullptr) client_index_.assign(problem.clients, reaches.data());
  service_.assign(problem.client_count(), [this](Index client) { return cost_of(client); });
  find_all_losses();
}

void Trial::look_around(Index site) {
  if (problem_.table != nullptr) return problem_.table->within(site, seconds_, nearby_);
  client_index_.reaching(as_site(problem_.places.read(site, scratch_)), 0, nearby_);
}

Trial::Score Trial::score(Index site) {
  look_around(site);
  double saving = 0;
  neighbors_.clear();
  for (Index n = 0; n < nearby_.count; ++n) {
    const Client &client = clients_[nearby_.index(n)];
    const double distance = nearby_.distances[n];
    saving += client.weight * std::max(client.first - distance, 0.0);
    const double recovered = client.weight * (client.fallback - std::max(distance, client.first));
    if (!(recovered > 0)) continue;
    Site &center = sites_[client.first_site];
    if (center.recovered == 0) neighbors_.push_back(client.first_site);
    center.recovered += recovered;
  }

  Score score{saving,
              saving - problem_.sites[site].opening_cost,
              {best_closing(false), best_closing(true)}};
  for (const Index center : neighbors_) {
    const double gain = sites_[center].listed + std::exchange(sites_[center].recovered, 0);
    Move &best = score.swaps[sites_[center].settled ? 1 : 0];
    if (gain > best.gain && !problem_.sites[center].pinned) best = {kNone, center, gain};
  }
  for (Move &swap : score.swaps) {
    if (swap) swap = {site, swap.closing, swap.gain + score.gain};
  }
  return score;
}

Move Trial::best_closing(bool settled) const {
  const auto &ranking = closings_[settled ? 1 : 0];
  return ranking.empty() ? Move{} : Move{kNone, ranking.rbegin()->second, ranking.rbegin()->first};
}

void Trial::apply(const Move &move) {
  touched_.clear();
  if (move.opening != kNone) open(move.opening);
  if (move.closing != kNone) close(move.closing);
  follow_cost();
}

void Trial::reweigh(Index client, double weight) {
  withdraw(client);
  clients_[client].weight = weight;
  enlist(client);
  follow_cost();
}

void Trial::follow_cost() {
  const double now = std::min(cost(), kLargestCost / kRoomUnderCeiling);
  if (now > ceiling_ || ceiling_ > kFallFromCeiling * now) return find_all_losses();
  rank();
}

void Trial::go_to(const std::vector<Index> &centers) {
  std::vector<Index> wanted = centers;
  std::sort(wanted.begin(), wanted.end());
  for (const Index site : wanted) {
    if (!is_open(site)) apply({site, kNone});
  }
  for (const Index site : std::vector<Index>(centers_)) {
    if (!std::binary_search(wanted.begin(), wanted.end(), site)) apply({kNone, site});
  }
}

void Trial::open(Index site) {
  sites_[site].number = size();
  sites_[site].loss = 0;
  recourse_ += is_settled(site) ? -1 : 1;
  opening_.set(size(), problem_.sites[site].opening_cost);
  centers_.push_back(site);
  center_index_.push(problem_.places.read(site, scratch_));
  mark_stale(site);
  look_around(site);
  for (Index n = 0; n < nearby_.count; ++n) {
    const Index client = nearby_.index(n);
    if (nearby_.distances[n] >= seconds_[client]) continue;
    withdraw(client);
    offer(client, site, nearby_.distances[n]);
    enlist(client);
  }
}

void Trial::close(Index site) {
  const Index number = sites_[site].number;
  sites_[centers_.back()].number = number;
  sites_[site].number = kNone;
  recourse_ += is_settled(site) ? 1 : -1;
  opening_.set(number, problem_.sites[centers_.back()].opening_cost);
  opening_.set(size() - 1, 0);
  swap_remove(centers_, number);
  center_index_.swap_remove(number);
  mark_stale(site);
  look_around(site);
  for (Index n = 0; n < nearby_.count; ++n) {
    const Index client = nearby_.index(n);
    if (clients_[client].first_site != site && clients_[client].second_site != site) continue;
    withdraw(client);
    find_centers(client);
    enlist(client);
  }
}

void Trial::find_centers(Index client) {
  Client &own = clients_[client];
  own.first = seconds_[client] = cap_;
  own.first_site = own.second_site = kNone;
  if (problem_.table != nullptr) {
    problem_.meter.charge(size());
    for (const Index site : centers_) {
      const double distance = problem_.table->between(site, client);
      if (distance < seconds_[client]) offer(client, site, distance);
    }
    return;
  }
  center_index_.nearest(as_point(problem_.clients.read(client, scratch_)), 2, nearest_);
  for (Index n = 0; n < nearest_.count; ++n) {
    if (nearest_.distances[n] >= seconds_[client]) continue;
    offer(client, centers_[nearest_.index(n)], nearest_.distances[n]);
  }
}

// The site must be nearer than the second center.
void Trial::offer(Index client, Index site, double distance) {
  Client &own = clients_[client];
  if (distance < own.first) {
    std::swap(distance, own.first);
    std::swap(site, own.first_site);
  }
  seconds_[client] = distance;
  own.second_site = site;
}

// Between these two, a client's part of its center's loss is not counted.
void Trial::withdraw(Index client) {
  const Client &own = clients_[client];
  if (own.first_site == kNone) return;
  sites_[own.first_site].loss -= own.weight * (own.fallback - own.first);
  mark_stale(own.first_site);
}

void Trial::enlist(Index client) {
  touched_.push_back(client);
  service_.set(client, cost_of(client));
  if (problem_.table == nullptr) client_index_.set_reach(client, reach(client));
  count_loss(client);
}

void Trial::count_loss(Index client) {
  Client &own = clients_[client];
  own.fallback = own.first;
  if (own.first_site == kNone || own.weight == 0) return;
  const double farthest = std::max(own.first, kLargestCost);  // so that no loss is negative
  own.fallback = std::min({seconds_[client], own.first + ceiling_ / own.weight, farthest});
  sites_[own.first_site].loss += own.weight * (own.fallback - own.first);
  mark_stale(own.first_site);
}

// It takes in the second center itself.
double Trial::reach(Index client) const {
  if (seconds_[client] == cap_) return cap_;
  return std::min(seconds_[client] * (1 + 0x1p-50) + std::numeric_limits<double>::min(), cap_);
}

void Trial::mark_stale(Index site) {
  if (!std::exchange(sites_[site].stale, true)) stale_.push_back(site);
}

void Trial::find_all_losses() {
  ceiling_ = std::min(kRoomUnderCeiling * cost(), kLargestCost);
  for (const Index site : centers_) {
    sites_[site].loss = 0;
    mark_stale(site);
  }
  for (Index client = 0; client < problem_.client_count(); ++client) count_loss(client);
  problem_.meter.charge(problem_.client_count());
  rank();
}

void Trial::rank() {
  for (const Index site : stale_) {
    Site &own = sites_[site];
    own.stale = false;
    auto &ranking = closings_[own.settled ? 1 : 0];
    auto entry = ranking.extract({own.listed, site});
    own.listed = problem_.sites[site].opening_cost - own.loss;
    if (!is_open(site) || problem_.sites[site].pinned) continue;
    if (entry.empty()) {
      ranking.emplace(own.listed, site);
    } else {
      entry.value().first = own.listed;
      ranking.insert(std::move(entry));
    }
  }
  stale_.clear();
}

}  // namespace dc::kmedian
