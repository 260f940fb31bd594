#include "geometry/metric.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/bits.hpp"
#include "base/fiber.hpp"
#include "base/float_mode.hpp"
#include "base/math.hpp"

namespace dc {
namespace {

constexpr double kEarthRadius = 6371.0088;
constexpr double kRadiansPerDegree = math::kPi / 180;

double sphere_of(std::int32_t kind) {
  if (kind == DC_COSINE) return std::sqrt(0.5);
  return kind == DC_HAVERSINE ? kEarthRadius : 1;
}

Shape shape_of(std::int32_t kind) {
  switch (kind) {
    case DC_EUCLIDEAN:
      return Shape::kEuclidean;
    case DC_SQUARED_EUCLIDEAN:
    case DC_COSINE:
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
void normalize(const double *vector, std::size_t dimension, double sphere, double *unit) {
  double largest = 0;
  for (std::size_t c = 0; c < dimension; ++c) largest = std::max(largest, std::abs(vector[c]));
  double squares = 0;
  for (std::size_t c = 0; c < dimension; ++c) {
    unit[c] = vector[c] / largest;
    squares += unit[c] * unit[c];
  }
  const double length = std::sqrt(squares) / sphere;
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
      penalty_(options.penalty > 0 ? options.penalty : kInfinity),
      radius_(options.radius),
      allows_no_route_(options.penalty > 0),
      callback_(options.distance),
      user_(options.user),
      meter_(&meter) {
  if (kind_ == DC_MATRIX) matrix_ = std::make_shared<Matrix>(options);
}

Metric::Metric(const Metric &original, Meter *meter, Fiber *fiber) : Metric(original) {
  if (matrix_) matrix_ = std::make_shared<Matrix>(*matrix_);
  meter_ = meter;
  fiber_ = fiber;
}

Metric Metric::unmetered() const {
  Metric copy = *this;
  copy.meter_ = nullptr;
  return copy;
}

Metric Metric::uncapped() const {
  Metric copy = unmetered();
  copy.penalty_ = kInfinity;
  copy.radius_ = 0;
  return copy;
}

double Metric::noise() const {
  if (kind_ == DC_COSINE) return 4e-15 * std::sqrt(static_cast<double>(width()));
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
    return index_problem(position[0], role == Role::kPoint ? matrix_->rows() : matrix_->columns(),
                         role);
  }
  if (spherical() && std::all_of(position, end, [](double value) { return value == 0; })) {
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
    normalize(position, dimension_, sphere_, scratch.data());
    std::fill(scratch.begin() + dimension_, scratch.end(), 0);
  }
  return scratch.data();
}

void Metric::row(Probe from, const double *blocks, Index count, double *distances) const {
  charge(count);
  if (kind_ == DC_MATRIX) {
    look_up(from, blocks, count, distances);
  } else if (kind_ == DC_CALLBACK) {
    const auto call = [&] { call_back(from, blocks, count, distances); };
    if (fiber_ != nullptr) {
      fiber_->run_outside(std::ref(call));
    } else {
      call();
    }
  } else {
    kernels_->row(scan(from, blocks, count), distances);
  }
  pay_all(distances, count);
}

Index Metric::near(Probe from, const double *blocks, Index count, double radius,
                   std::int64_t *indexes, double *distances) const {
  if (has_coordinates()) {
    charge(count);
    const std::size_t kept =
        kernels_->near(scan(from, blocks, count), true_limit(radius), indexes, distances);
    pay_all(distances, kept);
    return static_cast<Index>(kept);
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
  Range truly = range;
  truly.radius = true_limit(range.radius);
  tree_kernels_->search(scan(from, tree.blocks, 0), tree, truly, out);
  pay_all(out.distances.data(), out.count);
  charge(out.count);
}

void Metric::nearest(Probe from, const TreeView &tree, Index count, Neighbors &out) const {
  tree_kernels_->nearest(scan(from, tree.blocks, 0), tree, count, out);
  pay_all(out.distances.data(), out.count);
  charge(out.count);
}

Scan Metric::scan(Probe from, const double *blocks, Index count) const {
  return {shape_, sphere_, width(), blocks, count, from.at};
}

// With one coordinate, the blocks are a plain array.
void Metric::look_up(Probe from, const double *blocks, Index count, double *distances) const {
  const auto fixed = static_cast<std::size_t>(from.at[0]);
  const bool along_row = from.role == Role::kPoint;
  const double *line = matrix_->data() + (along_row ? fixed * matrix_->columns() : fixed);
  const std::size_t stride = along_row ? 1 : matrix_->columns();
  for (Index i = 0; i < count; ++i) distances[i] = line[static_cast<Index>(blocks[i]) * stride];
}

void Metric::call_back(Probe from, const double *blocks, Index count, double *distances) const {
  std::array<double, 512> small;
  Coordinates large(dimension_ > small.size() ? dimension_ : 0);
  double *other = large.empty() ? small.data() : large.data();
  const double *point = from.role == Role::kPoint ? from.at : other;
  const double *site = from.role == Role::kPoint ? other : from.at;
  // The callback runs in the host's floating-point mode, where we may compare only bits.
  const auto call_until_unusual = [&](Index i) {
    const HostFloatMode host_mode;
    for (; i < count; ++i) {
      const double *first = blocks + i / kBlock * kBlock * dimension_ + i % kBlock;
      for (std::size_t c = 0; c < dimension_; ++c) other[c] = first[c * kBlock];
      distances[i] = callback_(point, site, dimension_, user_);
      if (bit_cast<std::uint64_t>(distances[i]) >= bit_cast<std::uint64_t>(kInfinity)) break;
    }
    return i;
  };
  for (Index i = call_until_unusual(0); i < count; i = call_until_unusual(i + 1)) {
    if (!is_distance(distances[i], allows_no_route_)) {
      fail(DC_ERR_CALLBACK,
           "the distance callback returned %g for the point that starts with %g and the site that "
           "starts with %g; %s",
           distances[i], point[0], site[0],
           distances[i] > 0 ? "infinity means no route, which needs the option penalty"
                            : "it must be a number, and not negative by more than 1e-6");
    }
    distances[i] = without_noise(distances[i]);
  }
}

void Metric::pay_all(double *distances, std::size_t count) const {
  if (penalty_ == kInfinity) return;
  const double penalty = penalty_;
  const double radius = radius_;
  if (radius > 0) {
    for (std::size_t i = 0; i < count; ++i) distances[i] = distances[i] <= radius ? 0 : penalty;
  } else {
    for (std::size_t i = 0; i < count; ++i) distances[i] = std::min(distances[i], penalty);
  }
}

// A call costs something however short its row is.
void Metric::charge(Index count) const {
  constexpr std::uint64_t kOverhead = 16;
  if (meter_ != nullptr) meter_->charge(count + kOverhead);
}

}  // namespace dc
