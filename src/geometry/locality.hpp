// Which methods pay for a metric. All that depends on the number of coordinates is decided here.
#pragma once

#include "base/testing.hpp"
#include "geometry/metric.hpp"

namespace dc {

// A grid, or boxes with corners. In four dimensions a cluster has more of those than it has points.
inline bool suits_cells(const Metric &metric) {
  return metric.has_coordinates() && metric.width() <= 3;
}

// A query around a point reads about one cluster, and no more.
inline bool has_local_queries(const Metric &metric) {
  return metric.has_coordinates() && metric.width() <= 6;
}

// With more coordinates, a tree rules out too little to pay for its upkeep.
inline bool suits_tree(const Metric &metric) {
  return metric.has_coordinates() && metric.width() <= 12;
}

// With fewer, a distance is measured about as quickly as it is fetched from a table.
inline bool suits_table(const Metric &metric) {
  return metric.symmetric() && metric.width() >= or_miniature<std::size_t>(48, 5);
}

}  // namespace dc
