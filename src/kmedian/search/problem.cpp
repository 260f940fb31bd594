#include "kmedian/search/problem.hpp"

#include <algorithm>
#include <numeric>

#include "kmedian/coreset.hpp"

namespace dc::kmedian {
namespace {

// What copying a site costs, in distances: it is read from anywhere in memory.
constexpr std::uint64_t kWorkOfSite = 16;

void add_site(Problem &problem, const Space &space, Index origin) {
  space.meter.charge(kWorkOfSite);
  const Table &table = space.sites();
  problem.sites.push_back({table[origin].key, origin, space.opening_cost(origin), false});
  problem.places.push(table.cloud(), origin);
}

// site_of(center) is its site, or kNone if it must be added.
template <class SiteOf>
void add_centers(Problem &problem, const Space &space, const Solution &solution, SiteOf site_of) {
  for (Index number = 0; number < solution.size(); ++number) {
    const Center &center = solution[number];
    Index site = site_of(center);
    if (site == kNone) {
      site = problem.site_count();
      const Index origin = space.site_of(center);
      problem.sites.push_back({center.key, origin, center.opening_cost, false});
      problem.places.push(solution.cloud(), number);
    }
    problem.sites[site].pinned = center.pinned;
    problem.centers.push_back(site);
  }
}

void find_homes(Problem &problem) {
  NeighborIndex sites(problem.metric);
  sites.assign(problem.places);
  Coordinates at;
  Neighbors nearest;
  for (Index client = 0; client < problem.client_count(); ++client) {
    sites.nearest(as_point(problem.clients.read(client, at)), 1, nearest);
    problem.homes.push_back(static_cast<Index>(
        *std::min_element(nearest.indexes.begin(), nearest.indexes.begin() + nearest.count)));
  }
}

// Each client is at the site of its own number, unless sites are declared.
void settle_homes(Problem &problem) {
  if (problem.has_declared_sites) return find_homes(problem);
  problem.homes.resize(problem.client_count());
  std::iota(problem.homes.begin(), problem.homes.end(), 0);
}

}  // namespace

Problem whole_problem(const Instance &instance) {
  const Space &space = instance.space();
  Problem problem(space);
  problem.clients = instance.gather_clients();
  problem.weights = instance.weights();
  problem.table = instance.table();
  const bool shared = instance.members_are_sites();
  problem.places.assign(shared ? problem.clients : space.declared.cloud());
  for (Index site = 0; site < instance.site_count(); ++site) {
    problem.sites.push_back({instance.key_of(site), shared ? instance.point_of(site) : site,
                             instance.opening_cost(site), false});
  }
  add_centers(problem, space, instance.solution(),
              [&](const Center &center) { return instance.site_of(center); });
  settle_homes(problem);
  return problem;
}

Problem coreset_problem(const Space &space, const Solution &solution, double size,
                        std::uint64_t salt) {
  Problem problem(space);
  const Sensitivity sensitivity(space, solution);
  std::vector<Index> points;
  for (const auto &[point, weight] : sensitivity.coreset(space, solution, size, salt)) {
    points.push_back(point);
    problem.clients.push(space.points.cloud(), point);
    problem.weights.push_back(weight);
  }
  add_sites(problem, space, solution, points);
  settle_homes(problem);
  return problem;
}

void add_sites(Problem &problem, const Space &space, const Solution &solution,
               const std::vector<Index> &points) {
  if (space.has_declared_sites()) {
    for (Index site = 0; site < space.declared.size(); ++site) add_site(problem, space, site);
    return add_centers(problem, space, solution,
                       [&](const Center &center) { return space.declared.find(center.id); });
  }
  IdMap sites;
  for (const Index point : points) {
    sites.insert(space.points[point].key, problem.site_count());
    add_site(problem, space, point);
  }
  add_centers(problem, space, solution,
              [&](const Center &center) { return sites.find(center.key); });
}

Moves moves_to(const std::vector<Index> &sites, const Problem &problem, const Space &space,
               const Solution &solution) {
  const std::size_t width = problem.metric.width();
  const auto is_new = [&](Index site) { return solution.find(problem.sites[site].key) == kNone; };
  const auto compare = [&](Index a, Index b) {
    for (std::size_t c = 0; c < width; ++c) {
      const double difference = problem.places.at(a, c) - problem.places.at(b, c);
      if (difference != 0) return difference;
    }
    return 0.0;
  };
  // At each position, the center that is open comes first.
  std::vector<Index> order = sites;
  std::sort(order.begin(), order.end(), [&](Index a, Index b) {
    const double difference = compare(a, b);
    return difference != 0 ? difference < 0 : std::pair(is_new(a), a) < std::pair(is_new(b), b);
  });
  std::vector<Key> keys;
  Moves moves;
  for (std::size_t n = 0; n < order.size(); ++n) {
    const bool opens = is_new(order[n]);
    if (opens && n > 0 && compare(order[n - 1], order[n]) == 0) continue;
    keys.push_back(problem.sites[order[n]].key);
    if (opens) moves.opening.push_back(space.center_at(problem.sites[order[n]].origin));
  }
  std::sort(keys.begin(), keys.end());
  for (Index center = 0; center < solution.size(); ++center) {
    const Key key = solution[center].key;
    if (!std::binary_search(keys.begin(), keys.end(), key)) moves.closing.push_back(key);
  }
  return moves;
}

}  // namespace dc::kmedian
