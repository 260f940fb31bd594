// What a position means, and how far apart two are.
//
// A *position* is what the caller gives: `dimension` doubles. Distances are measured between
// *coordinates*: the same values, except on a sphere, where they are a unit vector. For arcs it has
// at least three, so that a circle is the equator of a sphere. For the cosine
// its length is the root of 1/2, which makes the squared distance 1 minus the cosine.
//
// Every measurement gives what a point *pays* for the distance, by the penalty and the radius.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <vector>

#include "base/meter.hpp"
#include "base/types.hpp"
#include "geometry/kernels/distances.hpp"
#include "geometry/kernels/tree_kernel.hpp"
#include "geometry/matrix.hpp"

namespace dc {

// The largest coordinate, weight or opening cost. Squares and products of these still fit a double.
inline constexpr double kLargestValue = 1e150;

inline bool is_amount(double value) { return value >= 0 && value <= kLargestValue; }

// Cost tables and callbacks need not be symmetric, so every measurement says which end it is from.
enum class Role { kPoint, kSite };
inline constexpr std::array kRoles{Role::kPoint, Role::kSite};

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

  // One that stays as it is when the original's matrix is extended. The meter may be null. With a
  // fiber, it is for work that runs in slices there.
  Metric(const Metric &original, Meter *meter, Fiber *fiber);

  // A copy that charges nothing, so that many threads can measure with it at once.
  [[nodiscard]] Metric unmetered() const;
  // The same, and it gives true distances: infinite, if there is no route.
  [[nodiscard]] Metric uncapped() const;

  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] std::size_t width() const {
    return measures_arcs() ? std::max<std::size_t>(dimension_, 3) : dimension_;
  }
  [[nodiscard]] bool measures_arcs() const { return kind_ == DC_HAVERSINE || kind_ == DC_ANGULAR; }
  [[nodiscard]] bool spherical() const { return measures_arcs() || kind_ == DC_COSINE; }
  [[nodiscard]] std::size_t matrix_rows() const { return matrix_->rows(); }
  [[nodiscard]] std::size_t matrix_columns() const { return matrix_->columns(); }
  [[nodiscard]] const double *matrix() const { return matrix_ ? matrix_->data() : nullptr; }
  // The extension must be valid. Every copy of the metric sees it.
  void extend_matrix(const Extension &extension) { matrix_->extend(extension); }
  void share_matrix(const Metric &original) {
    if (matrix_) *matrix_ = *original.matrix_;
  }
  [[nodiscard]] std::size_t bytes() const { return matrix_ ? matrix_->bytes() : 0; }
  [[nodiscard]] Meter *meter() const { return meter_; }
  [[nodiscard]] bool is_sliced() const { return fiber_ != nullptr; }

  // What is known of it. Of a matrix or a callback nothing is: they are cost tables.

  // Distances follow from a norm of the coordinates, and are measured with rounding error.
  [[nodiscard]] bool has_coordinates() const { return kind_ != DC_MATRIX && kind_ != DC_CALLBACK; }
  // Both directions give the same distance, and a position is at 0 from itself.
  [[nodiscard]] bool symmetric() const { return has_coordinates(); }
  // Two positions within d of a third are within this times d of each other, or it is infinite.
  [[nodiscard]] double spread() const {
    if (!has_coordinates()) return kInfinity;
    return shape_ == Shape::kSquared ? 4 : 2;
  }
  // Whether what points pay obeys the triangle inequality. A penalty does not break it.
  [[nodiscard]] bool obeys_triangle() const { return spread() == 2 && radius_ == 0; }
  // A point nearer than this to one of two centers that are `apart` is strictly nearer to that one,
  // whatever the rounding.
  [[nodiscard]] double safe_distance(double apart) const {
    return apart / spread() * (1 - 1e-9) - 2 * noise();
  }

  // The penalty, or infinity if there is none.
  [[nodiscard]] double cap() const { return penalty_; }
  [[nodiscard]] double pay(double distance) const {
    if (radius_ > 0) return distance <= radius_ ? 0 : penalty_;
    return std::min(distance, penalty_);
  }
  // Just the pairs that are truly nearer than this pay less than `amount`, unless it is infinite.
  [[nodiscard]] double true_limit(double amount) const {
    if (amount > penalty_) return kInfinity;
    return radius_ > 0 && amount > 0 ? std::nextafter(radius_, kInfinity) : amount;
  }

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

  // With coordinates only. No pair nearer than `distance` is farther apart than this in the norm of
  // the coordinates, which on a sphere is the chord, and for squared distances their root.
  [[nodiscard]] double length(double distance) const {
    return length_for(shape_, sphere_, true_limit(distance));
  }
  [[nodiscard]] Shape shape() const { return shape_; }
  [[nodiscard]] double sphere() const { return sphere_; }
  // As the tree's kernels. They charge for what they find, whatever it took to find it. Of the
  // members that tie by paying the same, nearest finds only those that are truly nearest.
  void search(Probe from, const TreeView &tree, const Range &range, Neighbors &out) const;
  void nearest(Probe from, const TreeView &tree, Index count, Neighbors &out) const;

 private:
  [[nodiscard]] Scan scan(Probe from, const double *blocks, Index count) const;
  void look_up(Probe from, const double *blocks, Index count, double *distances) const;
  void call_back(Probe from, const double *blocks, Index count, double *distances) const;
  void pay_all(double *distances, std::size_t count) const;
  void charge(Index count) const;

  std::int32_t kind_;
  Shape shape_;
  double sphere_;
  std::size_t dimension_;
  double penalty_;
  double radius_;
  bool allows_no_route_;
  std::shared_ptr<Matrix> matrix_;
  dc_distance_fn callback_;
  void *user_;
  const DistanceKernels *kernels_ = &distance_kernels();
  const TreeKernels *tree_kernels_ = &tree_kernels();
  Meter *meter_;
  Fiber *fiber_ = nullptr;
};

}  // namespace dc
