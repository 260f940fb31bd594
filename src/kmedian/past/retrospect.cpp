#include "kmedian/past/retrospect.hpp"

#include <algorithm>
#include <cmath>

#include "base/math.hpp"
#include "base/testing.hpp"
#include "kmedian/coreset.hpp"

namespace dc::kmedian {
namespace {

struct RetrospectParams {
  // The live points are sampled down to so many for each center, of which a few count as more.
  static constexpr double kLivePerCenter = or_miniature(64, 1);
  static constexpr double kExtraCenters = 24;
  // Fitting a center to a sample gains about the cost of this many of its points, for nothing.
  static constexpr double kOverfit = 2;
  // A smaller gain, relative to the opening costs, may be rounding.
  static constexpr double kRounding = 1e-9;
  // Declared sites are also drawn from around one client: so many.
  static constexpr Index kNearSites = 6;
};

}  // namespace

Retrospect::Retrospect(const Space &space, const Solution &solution, const PastDemand &past,
                       double shortest, const std::vector<Center> &settled)
    : space_(space), settled_(settled), problem_(space) {
  choose_horizons(past, shortest);
  add_sites(problem_, space, solution, add_live_points(solution, past));
  add_settled_sites();
  add_stays(past);
  trial_.emplace(problem_, std::vector<Key>());

  account_of_.assign(problem_.site_count(), kNone);
  for (const Index site : problem_.centers) open_account(site);
  Profile costs{};
  for (Index client = 0; client < count_of(clients_); ++client) {
    follow_trial(client);
    add(clients_[client], clients_[client].first, costs);
  }
  noise_ = by_horizon(costs);
  for (double &noise : noise_) {
    noise = noise * RetrospectParams::kOverfit / past.capacity() +
            RetrospectParams::kRounding * solution.opening_cost();
  }
  find_spare_centers();
  space.meter.charge(std::uint64_t{problem_.site_count()} + weights_.size());
}

// ---- The clients --------------------------------------------------------------------------------

// Horizons double, or grow faster if they must to reach the whole past.
void Retrospect::choose_horizons(const PastDemand &past, double shortest) {
  horizons_[bands_++] = past.duration();
  const double second = std::max(shortest, 2 * past.duration());
  const double growth = std::max(2.0, math::pow(past.age() / second, 1.0 / (kMostBands - 2)));
  for (double next = second; horizons_[bands_ - 1] < past.age(); next *= growth) {
    horizons_[bands_] = bands_ + 1 == kMostBands ? past.age() : std::min(next, past.age());
    ++bands_;
  }
}

// Returns the points, which are the first clients.
std::vector<Index> Retrospect::add_live_points(const Solution &solution, const PastDemand &past) {
  const double size =
      RetrospectParams::kLivePerCenter * (solution.size() + RetrospectParams::kExtraCenters);
  std::vector<WeightedPoint> live;
  if (space_.points.size() > size) {
    live = Sensitivity(space_, solution).coreset(space_, solution, size, space_.options.seed);
  } else {
    for (Index point = 0; point < space_.points.size(); ++point)
      live.push_back({point, space_.points[point].value});
  }
  std::vector<Index> points;
  for (const auto &[point, weight] : live) {
    problem_.homes.push_back(space_.has_declared_sites() ? kNone : count_of(points));
    points.push_back(point);
    problem_.clients.push(space_.points.cloud(), point);
    add_client(weight, 0, past.age_of(point));
  }
  return points;
}

void Retrospect::add_stays(const PastDemand &past) {
  for (Index number = 0; number < count_of(past.stays()); ++number) {
    const PastDemand::Stay &stay = past.stays()[number];
    problem_.homes.push_back(kNone);
    problem_.clients.push(space_.metric.embed(past.position(number), scratch_));
    add_client(stay.weight, std::max(past.now() - stay.to, past.duration()),
               past.now() - stay.from);
  }
}

// It was live between these two ages. The trial weighs it as the horizon does that counts it most.
void Retrospect::add_client(double weight, double youngest, double oldest) {
  Index band = 0;
  while (band < bands_ && horizons_[band] <= youngest) ++band;
  Client client{count_of(weights_), band, band};
  double start = youngest;
  for (; band < bands_ && start < oldest; ++band) {
    const double end = std::min(oldest, horizons_[band]);
    weights_.push_back(weight * ((end - start) / horizons_[band]));
    start = end;
  }
  client.end_band = band;
  clients_.push_back(client);
  problem_.weights.push_back(start > youngest ? weight * ((start - youngest) / start) : 0);
}

void Retrospect::add(const Client &client, double amount, Profile &sums) const {
  const double *weight = weights_.data() + client.weights;
  for (Index band = client.first_band; band < client.end_band; ++band) {
    sums[band] += amount * *weight++;
  }
}

Retrospect::Profile Retrospect::by_horizon(const Profile &by_band) const {
  Profile means = by_band;
  for (Index band = 1; band < bands_; ++band) {
    means[band] += means[band - 1] * (horizons_[band - 1] / horizons_[band]);
  }
  return means;
}

// ---- The centers --------------------------------------------------------------------------------

void Retrospect::add_settled_sites() {
  IdMap numbers;
  for (Index number = 0; number < count_of(settled_); ++number) {
    numbers.insert(settled_[number].key, number);
  }
  settled_sites_.assign(settled_.size(), kNone);
  for (Index site = 0; site < problem_.site_count(); ++site) {
    const Index number = numbers.find(problem_.sites[site].key);
    if (number != kNone) settled_sites_[number] = site;
    is_settled_.push_back(number != kNone);
  }
  for (Index number = 0; number < count_of(settled_); ++number) {
    if (settled_sites_[number] != kNone) continue;
    const Center &center = settled_[number];
    settled_sites_[number] = problem_.site_count();
    is_settled_.push_back(true);
    problem_.sites.push_back({center.key, kNone, center.opening_cost, false});
    problem_.places.push(space_.metric.embed(center.position.data(), scratch_));
  }
}

void Retrospect::open_account(Index site) {
  account_of_[site] = count_of(accounts_);
  accounts_.push_back({site});
}

Retrospect::Cluster Retrospect::cluster_of(Index center) const {
  const Cluster &by_band = accounts_[account_of_[center]].cluster;
  return {by_horizon(by_band.weights), by_horizon(by_band.costs)};
}

void Retrospect::book(const Client &client, double sign) {
  if (client.center == kNone) return;
  Account &account = accounts_[client.center];
  add(client, sign, account.cluster.weights);
  add(client, sign * client.first, account.cluster.costs);
  add(client, sign * (client.fallback - client.first), account.loss);
}

void Retrospect::follow_trial(Index client) {
  Client &own = clients_[client];
  book(own, -1);
  const Trial::Client &served = trial_->client(client);
  own.center = served.first_site == kNone ? kNone : account_of_[served.first_site];
  own.first = served.first;
  own.fallback = served.fallback;
  book(own, 1);
}

void Retrospect::find_spare_centers() {
  Profile best;
  best.fill(-kInfinity);
  spare_.assign(bands_, kNone);
  for (const Index site : trial_->centers()) {
    if (problem_.sites[site].pinned) continue;
    const Profile losses = by_horizon(accounts_[account_of_[site]].loss);
    for (Index band = 0; band < bands_; ++band) {
      const double gain = problem_.sites[site].opening_cost - losses[band];
      if (!(gain > best[band])) continue;
      best[band] = gain;
      spare_[band] = account_of_[site];
    }
  }
  std::sort(spare_.begin(), spare_.end());
  spare_.erase(std::unique(spare_.begin(), spare_.end()), spare_.end());
  if (spare_.back() == kNone) spare_.pop_back();
}

void Retrospect::apply(const Move &move) {
  if (move.opening != kNone) open_account(move.opening);
  trial_->apply(move);
  for (const Index client : trial_->touched()) follow_trial(client);
  find_spare_centers();
}

void Retrospect::carry_out(Solution &solution) const {
  for (Index number = 0; number < count_of(settled_); ++number) {
    Center center = settled_[number];
    if (!trial_->is_open(settled_sites_[number]) || solution.find(center.key) != kNone) continue;
    center.label = 0;
    solution.open(std::move(center));
  }
  solution.apply(moves_to(trial_->centers(), problem_, space_, solution));
}

// ---- Moves --------------------------------------------------------------------------------------

const std::vector<Retrospect::Option> &Retrospect::openings(Index site) {
  options_.clear();
  if (trial_->is_open(site)) return options_;
  const auto list = [this](Index account) {
    if (!std::exchange(accounts_[account].listed, true)) listed_.push_back(account);
  };
  listed_.clear();
  for (const Index account : spare_) list(account);

  trial_->look_around(site);
  const Neighbors &nearby = trial_->nearby();
  Profile saving{};
  for (Index n = 0; n < nearby.count; ++n) {
    const Client &client = clients_[nearby.index(n)];
    const double distance = nearby.distances[n];
    if (distance < client.first) add(client, client.first - distance, saving);
    const double recovered = client.fallback - std::max(distance, client.first);
    if (!(recovered > 0)) continue;
    list(client.center);
    add(client, recovered, accounts_[client.center].recovered);
  }
  space_.meter.charge(nearby.count);

  if (trial_->size() < space_.center_limit()) offer({site, kNone}, saving);
  for (const Index number : listed_) {
    Account &account = accounts_[number];
    if (!problem_.sites[account.site].pinned) offer({site, account.site}, saving);
    account.recovered = {};
    account.listed = false;
  }
  return options_;
}

const std::vector<Retrospect::Option> &Retrospect::closings() {
  options_.clear();
  for (const Index site : trial_->centers()) {
    if (trial_->size() > 1 && !problem_.sites[site].pinned) offer({kNone, site}, {});
  }
  return options_;
}

void Retrospect::offer(const Move &move, const Profile &saving) {
  Profile by_band = saving;
  int recourse = 0;
  double upkeep = 0;
  if (move.opening != kNone) {
    recourse += is_settled(move.opening) ? -1 : 1;
    upkeep += problem_.sites[move.opening].opening_cost;
  }
  if (move.closing != kNone) {
    recourse += is_settled(move.closing) ? 1 : -1;
    upkeep -= problem_.sites[move.closing].opening_cost;
    const Account &account = accounts_[account_of_[move.closing]];
    for (Index band = 0; band < bands_; ++band) {
      by_band[band] += account.recovered[band] - account.loss[band];
    }
  }
  options_.push_back({move, recourse, by_horizon(by_band)});
  for (double &gain : options_.back().gains) gain -= upkeep;
}

// ---- Where to look ------------------------------------------------------------------------------

const NeighborIndex &Retrospect::site_index() {
  if (!site_index_) site_index_.emplace(space_.metric).assign(problem_.places);
  return *site_index_;
}

// The nearest site at which a center may open, or stands.
Index Retrospect::home_of(Index client) {
  Index &home = problem_.homes[client];
  if (home != kNone) return home;
  site_index().nearest(as_point(problem_.clients.read(client, scratch_)), 1, nearest_);
  const auto found = nearest_.indexes.begin();
  return home = static_cast<Index>(*std::min_element(found, found + nearest_.count));
}

Index Retrospect::draw_site(Random &random) {
  const double cost = trial_->service_cost();
  if (!(cost > 0 && cost < kInfinity)) return random.below(problem_.site_count());
  return home_of(trial_->draw_client(random.fraction()));
}

// A declared site may be a good one for many clients, and yet the home of none.
void Retrospect::add_sites_near(Index client, double radius, Random &random,
                                std::vector<Index> &sites) {
  site_index().near(as_point(problem_.clients.read(client, scratch_)), radius, nearest_);
  for (Index n = 0; n < std::min(nearest_.count, RetrospectParams::kNearSites); ++n) {
    std::swap(nearest_.indexes[n], nearest_.indexes[n + random.below(nearest_.count - n)]);
    sites.push_back(nearest_.index(n));
  }
}

// One client is drawn from the farther half of those nearby, one from the next quarter, and so on.
std::vector<Index> Retrospect::sites_around(Index site, Random &random) {
  trial_->look_around(site);
  const Neighbors &nearby = trial_->nearby();
  std::vector<std::pair<double, Index>> clients(nearby.count);
  for (Index n = 0; n < nearby.count; ++n) clients[n] = {nearby.distances[n], nearby.index(n)};
  space_.meter.charge(8 * clients.size());
  std::vector<Index> sites;
  for (Index end = count_of(clients), limit = end / 4 + 4; end > 0; limit = end) {
    limit = std::min(limit, end);
    const Index rank = limit / 2 + random.below(limit - limit / 2);
    std::nth_element(clients.begin(), clients.begin() + rank, clients.begin() + end);
    const auto [distance, client] = clients[rank];
    if (sites.empty() && space_.has_declared_sites()) {
      add_sites_near(client, 2 * distance, random, sites);
    }
    sites.push_back(home_of(client));
    end = rank;
  }
  std::sort(sites.begin(), sites.end());
  sites.erase(std::unique(sites.begin(), sites.end()), sites.end());
  return sites;
}

}  // namespace dc::kmedian
