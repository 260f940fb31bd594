#include "harness/model.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

namespace harness {
namespace {

using Reals = std::vector<long double>;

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

// Of each point's weight times what it pays.
long double total_of(const dc_options &options, Reals shares) {
  if (options.objective != DC_K_CENTER) return std::accumulate(shares.begin(), shares.end(), 0.0L);
  if (shares.size() <= options.outliers) return 0;
  const auto radius = shares.begin() + static_cast<std::ptrdiff_t>(options.outliers);
  std::nth_element(shares.begin(), radius, shares.end(), std::greater<>());
  return *radius;
}

Reals smaller_of(Reals a, const Reals &b) {
  for (std::size_t n = 0; n < a.size(); ++n) a[n] = std::min(a[n], b[n]);
  return a;
}

// Tries each site open and closed. It gives up on a choice only if opening all the remaining sites
// for nothing could not beat the best so far.
class Search {
 public:
  Search(const Model &model, std::vector<Place> sites)
      : options_(model.options()), sites_(std::move(sites)) {
    std::stable_partition(sites_.begin(), sites_.end(), [](const Place &s) { return s.pinned; });
    for (const Place &site : sites_) {
      Reals &shares = shares_.emplace_back();
      for (const auto &[id, point] : model.points()) {
        shares.push_back(point.weight * model.paid(model.distance(point.position, site.position)));
      }
    }
    best_from_.assign(sites_.size() + 1, Reals(model.points().size(), kInfinity));
    for (std::size_t site = sites_.size(); site-- > 0;) {
      best_from_[site] = smaller_of(shares_[site], best_from_[site + 1]);
    }
  }

  long double run() {
    const bool limited = options_.objective != DC_FACILITY_LOCATION;
    decide(0, best_from_.back(), limited ? options_.k : sites_.size(), 0);
    return best_;
  }

 private:
  // NOLINTNEXTLINE(misc-no-recursion): as deep as there are sites
  void decide(std::size_t site, const Reals &served, std::size_t room, long double paid) {
    if (room == 0) site = sites_.size();
    const long double hope = paid + total_of(options_, smaller_of(served, best_from_[site]));
    if (hope >= best_) return;
    if (site == sites_.size()) {
      best_ = hope;
      return;
    }
    decide(site + 1, smaller_of(served, shares_[site]), room - 1, paid + sites_[site].opening_cost);
    if (!sites_[site].pinned) decide(site + 1, served, room, paid);
  }

  const dc_options &options_;
  std::vector<Place> sites_;      // pinned ones first
  std::vector<Reals> shares_;     // by site and point: weight times distance
  std::vector<Reals> best_from_;  // the least share over this site and the later ones
  long double best_ = kInfinity;
};

}  // namespace

bool agrees(long double found, long double wanted, long double noise) {
  return found == wanted ||
         (wanted < kInfinity && std::abs(found - wanted) <= 1e-10L * wanted + noise);
}

void Model::apply(const Step &step) {
  if (step.kind == Step::Kind::kReconfigure) return reconfigure(step);
  if (step.kind == Step::Kind::kExtendMatrix) return extend_matrix(step);
  if (step.is_setting()) return;
  if (step.kind == Step::Kind::kPin || step.kind == Step::Kind::kUnpin) {
    const bool pinned = step.kind == Step::Kind::kPin;
    if (std::exchange(declared_.at(step.added[0]).pinned, pinned) != pinned) ++steps_;
    return;
  }
  if (!step.removed.empty() || !step.added.empty()) ++steps_;
  const bool of_points = step.kind == Step::Kind::kUpdate || step.kind == Step::Kind::kStart;
  std::map<std::uint64_t, Place> &places = of_points ? points_ : declared_;
  for (const std::uint64_t id : step.removed) places.erase(id);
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

long double Model::cost(const std::vector<Place> &centers) const {
  Reals shares;
  for (const auto &[id, point] : points_) {
    shares.push_back(point.weight * paid(nearest(point.position, centers)));
  }
  long double total = total_of(options_, shares);
  for (const Place &center : centers) total += center.opening_cost;
  return total;
}

long double Model::optimum(const std::vector<Place> &centers) const {
  std::vector<Place> available;
  for (const auto &[id, site] : sites()) available.push_back(site);
  for (const Place &center : centers) {
    const auto same = [&center](const Place &site) { return site.arrival == center.arrival; };
    if (std::none_of(available.begin(), available.end(), same)) available.push_back(center);
  }
  return Search(*this, available).run();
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
