// A fixed instance for a local search: weighted clients, and the sites that may serve them. It
// holds copies, so a search on it neither reads nor changes the input or the open centers.
#pragma once

#include <vector>

#include "geometry/neighbor_index.hpp"
#include "kmedian/instance.hpp"

namespace dc::kmedian {

struct Problem {
  struct Site {
    Key key;
    Index origin;  // in space.sites(), or kNone if only an open center keeps it
    double opening_cost;
    bool pinned;
  };

  explicit Problem(const Space &space)
      : metric(space.metric),
        meter(space.meter),
        center_limit(space.center_limit()),
        has_declared_sites(space.has_declared_sites()),
        clients(metric),
        places(metric) {}

  [[nodiscard]] Index client_count() const { return clients.size(); }
  [[nodiscard]] Index site_count() const { return count_of(sites); }
  [[nodiscard]] bool pays_to_open() const { return center_limit == kNone; }

  const Metric &metric;
  Meter &meter;
  Index center_limit;
  bool has_declared_sites;
  Cloud clients;
  std::vector<double> weights;
  std::vector<Index> homes;  // by client: a site at it, or near it
  std::vector<Site> sites;
  Cloud places;                // of the sites
  std::vector<Index> centers;  // the sites that are open now
  // Optional. The distances, where client and site of one number are the same place.
  const DistanceTable *table = nullptr;
};

// The bound's instance, as it is.
Problem whole_problem(const Instance &instance);

// A coreset of about `size` points. Its sites are those points and the centers, or all the declared
// ones. A center must be open.
Problem coreset_problem(const Space &space, const Solution &solution, double size,
                        std::uint64_t salt);

// For a problem that has only clients: adds the declared sites or else these points, as sites, and
// the open centers. It sets no homes.
void add_sites(Problem &problem, const Space &space, const Solution &solution,
               const std::vector<Index> &points);

// The moves that make these the open centers, but for any new one that would share another's
// position. The input must be as it was when the problem was made.
Moves moves_to(const std::vector<Index> &sites, const Problem &problem, const Space &space,
               const Solution &solution);

}  // namespace dc::kmedian
