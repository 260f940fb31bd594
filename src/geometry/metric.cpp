#include "geometry/metric.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/math.hpp"

namespace dc {
namespace {

constexpr double kEarthRadius = 6371.0088;
constexpr double kRadiansPerDegree = 3.14159265358979323846 / 180;

double sphere_of(std::int32_t kind) { return kind == DC_HAVERSINE ? kEarthRadius : 1; }

Shape shape_of(std::int32_t kind) {
  switch (kind) {
    case DC_EUCLIDEAN:
      return Shape::kEuclidean;
    case DC_SQUARED_EUCLIDEAN:
      return Shape::kSquared;
    case DC_MANHATTAN:
      return Shape::kManhattan;
    case DC_CHEBYSHEV:
      return Shape::kChebyshev;
    default:
      return Shape::kArc;
  }
}

// One place has one set of coordinates: a pole whatever its longitude, and 180 east as 180 west.
void embed_on_globe(double latitude, double longitude, double *unit) {
  longitude = std::remainder(longitude, 360);
  if (longitude == -180) longitude = 180;
  const double ring = std::abs(latitude) == 90 ? 0 : math::cos(latitude * kRadiansPerDegree);
  unit[0] = ring * math::cos(longitude * kRadiansPerDegree);
  unit[1] = ring * math::sin(longitude * kRadiansPerDegree);
  unit[2] = math::sin(latitude * kRadiansPerDegree);
}

// Dividing by the largest coordinate first keeps the squares from underflowing.
void normalize(const double *vector, std::size_t dimension, double *unit) {
  double largest = 0;
  for (std::size_t c = 0; c < dimension; ++c) largest = std::max(largest, std::abs(vector[c]));
  double squares = 0;
  for (std::size_t c = 0; c < dimension; ++c) {
    unit[c] = vector[c] / largest;
    squares += unit[c] * unit[c];
  }
  const double length = std::sqrt(squares);
  for (std::size_t c = 0; c < dimension; ++c) unit[c] /= length;
}

const char *globe_problem(double latitude, double longitude) {
  if (std::abs(latitude) > 90) {
    return "has a latitude outside -90 to 90: are latitude and longitude swapped?";
  }
  return std::abs(longitude) > 360 ? "has a longitude outside -360 to 360" : nullptr;
}

const char *index_problem(double index, std::size_t count, Role role) {
  if (index != std::floor(index)) return "has a matrix index that is not a whole number";
  if (index >= 0 && index < static_cast<double>(count)) return nullptr;
  return role == Role::kPoint ? "has a matrix index that is out of range for the rows"
                              : "has a matrix index that is out of range for the columns";
}

}  // namespace

Metric::Metric(const dc_options &options, Meter &meter)
    : kind_(options.metric),
      shape_(shape_of(kind_)),
      sphere_(sphere_of(kind_)),
      dimension_(options.dimension),
      rows_(options.matrix_rows),
      columns_(options.matrix_columns),
      callback_(options.distance),
      user_(options.user),
      meter_(&meter) {
  if (kind_ == DC_MATRIX) {
    matrix_ = std::make_shared<const std::vector<double>>(options.matrix,
                                                          options.matrix + rows_ * columns_);
  }
}

Metric Metric::unmetered() const {
  Metric copy = *this;
  copy.meter_ = nullptr;
  return copy;
}

double Metric::noise() const {
  if (spherical()) return 2e-15 * sphere_ * std::sqrt(static_cast<double>(width()));
  // Squares of differences below 1e-154 underflow.
  if (kind_ == DC_EUCLIDEAN) return 1e-158;
  return kind_ == DC_SQUARED_EUCLIDEAN ? 1e-307 : 0;
}

const char *Metric::problem(const double *position, Role role) const {
  const double *end = position + dimension_;
  for (const double *value = position; value != end; ++value) {
    if (std::abs(*value) <= kLargestValue) continue;
    return std::isfinite(*value) ? "has a coordinate past 1e150"
                                 : "has a coordinate that is not finite (NaN or infinity)";
  }
  if (kind_ == DC_HAVERSINE) return globe_problem(position[0], position[1]);
  if (kind_ == DC_MATRIX) {
    return index_problem(position[0], role == Role::kPoint ? rows_ : columns_, role);
  }
  if (kind_ == DC_ANGULAR && std::all_of(position, end, [](double value) { return value == 0; })) {
    return "is the zero vector, which has no angle";
  }
  return nullptr;
}

const double *Metric::embed(const double *position, Coordinates &scratch) const {
  if (!spherical()) return position;
  scratch.resize(width());
  if (kind_ == DC_HAVERSINE) {
    embed_on_globe(position[0], position[1], scratch.data());
  } else {
    normalize(position, dimension_, scratch.data());
  }
  return scratch.data();
}

void Metric::row(Probe from, const double *blocks, Index count, double *distances) const {
  charge(count);
  if (kind_ == DC_MATRIX) return look_up(from, blocks, count, distances);
  if (kind_ == DC_CALLBACK) return call_back(from, blocks, count, distances);
  kernels_->row(scan(from, blocks, count), distances);
}

Index Metric::near(Probe from, const double *blocks, Index count, double radius,
                   std::int64_t *indexes, double *distances) const {
  if (built_in()) {
    charge(count);
    return static_cast<Index>(
        kernels_->near(scan(from, blocks, count), radius, indexes, distances));
  }
  row(from, blocks, count, distances);
  Index kept = 0;
  for (Index i = 0; i < count; ++i) {
    const double distance = distances[i];
    indexes[kept] = i;
    distances[kept] = distance;
    kept += distance < radius ? 1 : 0;
  }
  return kept;
}

void Metric::search(Probe from, const TreeView &tree, const Range &range, Neighbors &out) const {
  tree_kernels_->search(scan(from, tree.blocks, 0), tree, range, out);
  charge(out.count);
}

void Metric::nearest(Probe from, const TreeView &tree, Index count, Neighbors &out) const {
  tree_kernels_->nearest(scan(from, tree.blocks, 0), tree, count, out);
  charge(out.count);
}

Scan Metric::scan(Probe from, const double *blocks, Index count) const {
  return {shape_, sphere_, width(), blocks, count, from.at};
}

// With one coordinate, the blocks are a plain array.
void Metric::look_up(Probe from, const double *blocks, Index count, double *distances) const {
  const auto fixed = static_cast<std::size_t>(from.at[0]);
  const bool along_row = from.role == Role::kPoint;
  const double *line = matrix_->data() + (along_row ? fixed * columns_ : fixed);
  const std::size_t stride = along_row ? 1 : columns_;
  for (Index i = 0; i < count; ++i) distances[i] = line[static_cast<Index>(blocks[i]) * stride];
}

void Metric::call_back(Probe from, const double *blocks, Index count, double *distances) const {
  std::array<double, 512> small;
  Coordinates large(dimension_ > small.size() ? dimension_ : 0);
  double *other = large.empty() ? small.data() : large.data();
  const double *point = from.role == Role::kPoint ? from.at : other;
  const double *site = from.role == Role::kPoint ? other : from.at;
  for (Index i = 0; i < count; ++i) {
    const double *first = blocks + i / kBlock * kBlock * dimension_ + i % kBlock;
    for (std::size_t c = 0; c < dimension_; ++c) other[c] = first[c * kBlock];
    distances[i] = callback_(point, site, dimension_, user_);
    if (!std::isfinite(distances[i]) || distances[i] < 0) {
      fail(DC_ERR_CALLBACK,
           "the distance callback returned %g for the point that starts with %g and the site that "
           "starts with %g; it must be finite and not negative",
           distances[i], point[0], site[0]);
    }
  }
}

// A call costs something however short its row is.
void Metric::charge(Index count) const {
  constexpr std::uint64_t kOverhead = 16;
  if (meter_ != nullptr) meter_->charge(count + kOverhead);
}

}  // namespace dc
