#include "harness/model.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>

#include "harness/cheapest.hpp"

namespace harness {
namespace {

constexpr long double kInfinity = std::numeric_limits<long double>::infinity();
constexpr long double kEarthRadius = 6371.0088L;
constexpr long double kDegree = 3.14159265358979323846264338327950288L / 180;

// Vincenty's formula for a sphere.
long double great_circle(const Position &a, const Position &b) {
  const long double from = a[0] * kDegree;
  const long double to = b[0] * kDegree;
  const long double turn = (static_cast<long double>(b[1]) - a[1]) * kDegree;
  const long double east = std::cos(to) * std::sin(turn);
  const long double level = std::cos(to) * std::cos(turn);
  const long double north = std::cos(from) * std::sin(to) - std::sin(from) * level;
  const long double up = std::sin(from) * std::sin(to) + std::cos(from) * level;
  return kEarthRadius * std::atan2(std::hypot(east, north), up);
}

// Lagrange's identity gives the sine without cancellation against 1.
long double angle(const Position &a, const Position &b) {
  const auto times = [](long double x, long double y) { return x * y; };
  long double dot = 0;
  long double area = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    dot += times(a[i], b[i]);
    for (std::size_t j = 0; j < i; ++j) {
      const long double minor = times(a[i], b[j]) - times(a[j], b[i]);
      area += minor * minor;
    }
  }
  return std::atan2(std::sqrt(area), dot);
}

long double norm(std::int32_t metric, const Position &a, const Position &b) {
  long double sum = 0;
  long double squares = 0;
  long double largest = 0;
  for (std::size_t axis = 0; axis < a.size(); ++axis) {
    const long double gap = std::abs(static_cast<long double>(a[axis]) - b[axis]);
    sum += gap;
    squares += gap * gap;
    largest = std::max(largest, gap);
  }
  if (metric == DC_MANHATTAN) return sum;
  if (metric == DC_CHEBYSHEV) return largest;
  return metric == DC_EUCLIDEAN ? std::sqrt(squares) : squares;
}

long double combine(const dc_options &options, long double total, long double share) {
  return options.objective == DC_K_CENTER ? std::max(total, share) : total + share;
}

}  // namespace

bool agrees(long double found, long double wanted, long double noise) {
  return found == wanted ||
         (wanted < kInfinity && std::abs(found - wanted) <= 1e-10L * wanted + noise);
}

void Model::count_step(std::uint32_t k, double beta) {
  ++steps_;
  if (k != 0) options_.k = k;
  if (beta != 0) options_.beta = beta;
}

bool Model::has_left(std::uint64_t id, const Position &position) const {
  for (std::size_t n = 0; n < departed_.size(); ++n) {
    if (departed_ids_[n] == id && departed_[n] == position) return true;
  }
  return false;
}

void Model::apply(const Step &step) {
  if (step.kind == Step::Kind::kReconfigure) return reconfigure(step);
  if (step.kind == Step::Kind::kExtendMatrix) return extend_matrix(step);
  if (step.is_setting() || step.is_planned()) return;
  if (step.kind == Step::Kind::kPin || step.kind == Step::Kind::kUnpin) {
    const bool pinned = step.kind == Step::Kind::kPin;
    if (std::exchange(declared_.at(step.added[0]).pinned, pinned) != pinned) ++steps_;
    return;
  }
  if (!step.removed.empty() || !step.added.empty()) ++steps_;
  const bool of_points = step.kind == Step::Kind::kUpdate || step.kind == Step::Kind::kStart;
  std::map<std::uint64_t, Place> &places = of_points ? points_ : declared_;
  for (const std::uint64_t id : step.removed) {
    if (step.kind == Step::Kind::kUpdate) {
      departed_.push_back(points_.at(id).position);
      departed_ids_.push_back(id);
    }
    places.erase(id);
  }
  for (std::size_t n = 0; n < step.added.size(); ++n) {
    const double *position = &step.positions[n * options_.dimension];
    Place place{{position, position + options_.dimension}, 1, options_.opening_cost};
    if (!step.values.empty()) (of_points ? place.weight : place.opening_cost) = step.values[n];
    if (options_.objective == DC_K_CENTER) place.weight = 1;
    if (options_.objective != DC_FACILITY_LOCATION) place.opening_cost = 0;
    place.arrival = ++arrivals_;
    places[step.added[n]] = place;
  }
}

void Model::reconfigure(const Step &step) {
  if (step.values == std::vector<double>{1.0 * options_.k, options_.beta, options_.move_cost})
    return;
  options_.k = static_cast<std::uint32_t>(step.values[0]);
  options_.beta = step.values[1];
  options_.move_cost = step.values[2];
  ++steps_;
}

void Model::extend_matrix(const Step &step) {
  const std::size_t old_width = options_.matrix_columns;
  const std::size_t more = step.added[1];
  std::vector<double> entries;
  for (std::size_t row = 0; row < options_.matrix_rows; ++row) {
    const double *old = options_.matrix + row * old_width;
    entries.insert(entries.end(), old, old + old_width);
    for (std::size_t n = 0; n < more; ++n) {
      entries.push_back(step.values.empty() ? step.positions[n * (old_width + more) + row]
                                            : step.values[row * more + n]);
    }
  }
  entries.insert(entries.end(), step.positions.begin(), step.positions.end());
  extended_ = std::make_shared<const std::vector<double>>(std::move(entries));
  options_.matrix = extended_->data();
  options_.matrix_rows += step.added[0];
  options_.matrix_columns += more;
}

long double Model::paid(long double distance) const {
  if (options_.radius > 0) return distance <= options_.radius ? 0 : options_.penalty;
  return options_.penalty > 0 && distance > options_.penalty ? options_.penalty : distance;
}

long double Model::distance(const Position &point, const Position &site) const {
  switch (options_.metric) {
    case DC_HAVERSINE:
      return great_circle(point, site);
    case DC_ANGULAR:
      return angle(point, site);
    case DC_COSINE:
      return 2 * std::pow(std::sin(angle(point, site) / 2), 2);
    case DC_MATRIX:
      return std::max(options_.matrix[static_cast<std::size_t>(point[0]) * options_.matrix_columns +
                                      static_cast<std::size_t>(site[0])],
                      0.0);
    case DC_CALLBACK:
      return options_.distance(point.data(), site.data(), point.size(), options_.user);
    default:
      return norm(options_.metric, point, site);
  }
}

long double Model::nearest(const Position &point, const std::vector<Place> &centers) const {
  long double least = kInfinity;
  for (const Place &center : centers) least = std::min(least, distance(point, center.position));
  return least;
}

long double Model::total(std::vector<long double> &shares) const {
  if (options_.outliers == 0) {
    long double total = 0;
    for (const long double share : shares) total = combine(options_, total, share);
    return total;
  }
  if (shares.size() <= options_.outliers) return 0;
  const auto radius = shares.begin() + static_cast<std::ptrdiff_t>(options_.outliers);
  std::nth_element(shares.begin(), radius, shares.end(), std::greater<>());
  return *radius;
}

long double Model::cost(const std::vector<Place> &centers) const {
  std::vector<long double> shares;
  for (const auto &[id, point] : points_) {
    shares.push_back(point.weight * paid(nearest(point.position, centers)));
  }
  long double cost = total(shares);
  for (const Place &center : centers) cost += center.opening_cost;
  return cost;
}

long double Model::optimum(const std::vector<Place> &centers) const {
  return find_cheapest(*this, centers, SIZE_MAX).cost;
}

// Unit vectors are rounded on a sphere. Elsewhere, squares underflow.
long double Model::distance_noise() const {
  if (options_.metric == DC_HAVERSINE) return 1e-14L * kEarthRadius;
  return options_.metric == DC_ANGULAR || options_.metric == DC_COSINE ? 1e-14L : 1e-150L;
}

long double Model::cost_noise() const {
  long double total = 0;
  for (const auto &[id, point] : points_) {
    total = combine(options_, total, point.weight * distance_noise());
  }
  return total + std::numeric_limits<double>::min();
}

}  // namespace harness
