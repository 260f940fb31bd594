// What a position means, and how far apart two are.
//
// A *position* is what the caller gives: `dimension` doubles. Distances are measured between
// *coordinates*: the same values, except on a sphere, where they are a unit vector.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/meter.hpp"
#include "base/types.hpp"
#include "geometry/kernels/distances.hpp"
#include "geometry/kernels/tree_kernel.hpp"

namespace dc {

// The largest coordinate, weight or opening cost. Squares and products of these still fit a double.
inline constexpr double kLargestValue = 1e150;

inline bool is_amount(double value) { return value >= 0 && value <= kLargestValue; }

// Cost tables and callbacks need not be symmetric, so every measurement says which end it is from.
enum class Role { kPoint, kSite };

struct Probe {
  const double *at;  // coordinates
  Role role;
};

inline Probe as_point(const double *at) { return {at, Role::kPoint}; }
inline Probe as_site(const double *at) { return {at, Role::kSite}; }

// Room for one position's coordinates.
using Coordinates = std::vector<double>;

class Metric {
 public:
  // The options must be valid. Each measurement is charged to the meter.
  Metric(const dc_options &options, Meter &meter);

  // A copy that charges nothing, so that many threads can measure with it at once.
  [[nodiscard]] Metric unmetered() const;

  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] std::size_t width() const { return kind_ == DC_HAVERSINE ? 3 : dimension_; }
  [[nodiscard]] bool spherical() const { return kind_ == DC_HAVERSINE || kind_ == DC_ANGULAR; }
  // Built-in metrics are symmetric, and free of side effects. The others are cost tables.
  [[nodiscard]] bool built_in() const { return kind_ != DC_MATRIX && kind_ != DC_CALLBACK; }
  [[nodiscard]] const double *matrix() const { return matrix_ ? matrix_->data() : nullptr; }

  // A measured distance is off the true one by at most 1e-11 of itself, plus this.
  [[nodiscard]] double noise() const;

  // Null if the position is valid; else what is wrong with it, to follow its name in a sentence.
  [[nodiscard]] const char *problem(const double *position, Role role) const;

  // The coordinates of a valid position: the position itself, or the contents of `scratch`.
  const double *embed(const double *position, Coordinates &scratch) const;

  // As the distance kernels, for any metric.
  void row(Probe from, const double *blocks, Index count, double *distances) const;
  Index near(Probe from, const double *blocks, Index count, double radius, std::int64_t *indexes,
             double *distances) const;

  // Built-in metrics only. No pair nearer than `distance` is farther apart than this in the norm of
  // the coordinates, which on a sphere is the chord, and for squared distances their root.
  [[nodiscard]] double length(double distance) const {
    return length_for(shape_, sphere_, distance);
  }
  [[nodiscard]] Shape shape() const { return shape_; }
  [[nodiscard]] double sphere() const { return sphere_; }
  // As the tree's kernels. They charge for what they find, whatever it took to find it.
  void search(Probe from, const TreeView &tree, const Range &range, Neighbors &out) const;
  void nearest(Probe from, const TreeView &tree, Index count, Neighbors &out) const;

 private:
  [[nodiscard]] Scan scan(Probe from, const double *blocks, Index count) const;
  void look_up(Probe from, const double *blocks, Index count, double *distances) const;
  void call_back(Probe from, const double *blocks, Index count, double *distances) const;
  void charge(Index count) const;

  std::int32_t kind_;
  Shape shape_;
  double sphere_;
  std::size_t dimension_;
  std::shared_ptr<const std::vector<double>> matrix_;
  std::size_t rows_;
  std::size_t columns_;
  dc_distance_fn callback_;
  void *user_;
  const DistanceKernels *kernels_ = &distance_kernels();
  const TreeKernels *tree_kernels_ = &tree_kernels();
  Meter *meter_;
};

}  // namespace dc
