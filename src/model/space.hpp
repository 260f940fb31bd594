// The input as it stands: the options, the metric, the live points and the sites.
#pragma once

#include "base/journal.hpp"
#include "base/meter.hpp"
#include "geometry/metric.hpp"
#include "model/center.hpp"
#include "model/table.hpp"

namespace dc {

struct Space {
  // The options must be valid and of full size.
  explicit Space(const dc_options &given) : options(given), metric(given, meter) {
    options.matrix = metric.matrix();
  }
  // An empty one with another's metric. With a fiber, its work may run in slices there.
  Space(const dc_options &given, const Metric &like, Fiber *fiber)
      : options(given), metric(like, &meter, fiber) {
    options.matrix = metric.matrix();
  }

  [[nodiscard]] bool has_declared_sites() const { return options.sites == DC_SITES_DECLARED; }
  [[nodiscard]] bool pays_to_open() const { return options.objective == DC_FACILITY_LOCATION; }
  [[nodiscard]] bool allows_pins() const {
    return has_declared_sites() && options.strategy == DC_CERTIFIED;
  }

  [[nodiscard]] bool forgets() const { return options.forget != 0; }
  // Whether past demand may be kept unasked. A callback may know nothing of a point that has left.
  [[nodiscard]] bool may_remember() const { return !forgets() && options.metric != DC_CALLBACK; }

  // The most centers that an optimal solution may have.
  [[nodiscard]] Index center_limit() const { return pays_to_open() ? kNone : options.k; }

  [[nodiscard]] const Table &table(Role role) const {
    return role == Role::kPoint ? points : declared;
  }
  Table &table(Role role) { return role == Role::kPoint ? points : declared; }

  // Where a center may open now. A center that is open may also stay where it is.
  [[nodiscard]] const Table &sites() const { return has_declared_sites() ? declared : points; }

  // An index into sites(), or kNone if the center's site has left.
  [[nodiscard]] Index site_of(const Center &center) const { return sites().find(center.name()); }
  // What would open at this index into sites().
  [[nodiscard]] Center center_at(Index site) const {
    Center center{sites()[site].key, sites()[site].id, opening_cost(site), false, {}};
    sites().position(site, center.position);
    return center;
  }

  [[nodiscard]] double opening_cost(Index site) const {
    if (!pays_to_open()) return 0;
    return has_declared_sites() ? declared[site].value : options.opening_cost;
  }

  // Takes over a matrix that has been extended.
  void share_matrix(const Metric &extended) {
    metric.share_matrix(extended);
    if (metric.matrix() == nullptr) return;
    options.matrix = metric.matrix();
    options.matrix_rows = metric.matrix_rows();
    options.matrix_columns = metric.matrix_columns();
  }

  dc_options options;   // k, beta and move_cost may change in a step, and change back if it fails
  double duration = 1;  // of the present step: the weight of its cost against move_cost; may be 0
  // Those who only read the input still do work, and keep durable state of their own.
  mutable Meter meter;
  mutable Journal journal;
  Metric metric;
  Table points{metric, journal};
  Table declared{metric, journal};
  Durable<Key> next_key{journal};
};

}  // namespace dc
