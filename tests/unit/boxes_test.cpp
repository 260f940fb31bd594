// Boxes of sites, forced on small and awkward inputs: their tangent planes against true distances,
// and the bound against brute force and the exact relaxation.
#include <algorithm>
#include <cmath>
#include <vector>

#include "base/random.hpp"
#include "kmedian/bound/ascent.hpp"
#include "kmedian/bound/relaxation.hpp"
#include "support/check.h"

namespace {

using namespace dc;
using namespace dc::kmedian;
using Position = std::vector<double>;

struct Geometry {
  std::int32_t metric;
  std::uint32_t dimension;
};

std::vector<Geometry> geometries() {
  std::vector<Geometry> all{{DC_HAVERSINE, 2}, {DC_HAVERSINE, 2}};
  for (const std::int32_t metric :
       {DC_ANGULAR, DC_COSINE, DC_EUCLIDEAN, DC_SQUARED_EUCLIDEAN, DC_MANHATTAN, DC_CHEBYSHEV}) {
    for (const std::uint32_t dimension : {1U, 2U, 3U}) all.push_back({metric, dimension});
  }
  return all;
}

// On the globe, kFar is the poles, kOpposite is antipodes, and kLine straddles the date line.
enum class Layout { kClumps, kCoincident, kLine, kFar, kOpposite, kTiny };
constexpr Index kLayouts = 6;

class Scatter {
 public:
  Scatter(Geometry geometry, Layout layout, std::uint64_t seed)
      : random{seed}, geometry_(geometry), layout_(layout) {
    for (Position &clump : clumps_) {
      for (Index axis = 0; axis < geometry.dimension; ++axis) clump.push_back(between(-60, 60));
    }
  }

  double between(double low, double high) { return low + (high - low) * random.fraction(); }

  Position next() {
    Position at = clumps_[random.below(count_of(clumps_))];
    for (double &value : at) {
      value += layout_ == Layout::kCoincident ? random.below(2) : between(-4, 4);
      if (layout_ == Layout::kTiny) value *= 1e-9;
    }
    return geometry_.metric == DC_HAVERSINE ? on_globe(at) : in_space(at);
  }

  Random random;

 private:
  Position on_globe(Position at) {
    if (layout_ == Layout::kLine) return {0, std::copysign(180 - between(0, 3), at[1])};
    if (layout_ == Layout::kFar) {
      return {std::copysign(90 - std::max(between(-1, 4), 0.0), at[0]), between(-180, 180)};
    }
    if (layout_ != Layout::kOpposite) return at;
    at = {clumps_[0][0] + random.below(4), 90 + clumps_[0][1] + random.below(4)};
    return random.below(3) == 0 ? Position{-at[0], at[1] - 180} : at;
  }

  Position in_space(Position at) {
    const bool flip = layout_ == Layout::kOpposite && random.below(2) == 0;
    for (double &value : at) {
      if (layout_ == Layout::kLine) value = at[0] + 1e-3;
      if (layout_ == Layout::kFar) value += 1e15;
      if (flip) value = -value;
    }
    return at;
  }

  Geometry geometry_;
  Layout layout_;
  std::vector<Position> clumps_{3};
};

// ---- Tangent planes -----------------------------------------------------------------------------

// The weights on the corners whose mean is the site, which do not depend on any client.
std::vector<double> mixture(const Boxes &boxes, const Box &box, const ChartPoint &at, bool sphere) {
  const Hull hull = boxes.hull_of(box);
  std::vector<double> weights(boxes.corners_of_each(), 1);
  double total = 0;
  for (Index corner = 0; corner < count_of(weights); ++corner) {
    double squares = 1;
    for (Index axis = 0; axis < boxes.axes(); ++axis) {
      const bool high = (corner >> axis) % 2 == 1;
      // A flat box's corners are those of its hull, which is larger where the middle was rounded.
      const double width = sphere ? box.high[axis] - box.low[axis] : 2 * hull.offsets[axis];
      const double offset = at[axis] - (sphere ? box.low[axis] : hull.middle[axis]);
      if (!sphere) assert_at_most(std::abs(offset), width / 2);
      const double part = width > 0 ? offset / width + (sphere ? 0 : 0.5) : 0.5;
      weights[corner] *= high ? part : 1 - part;
      const double on_face = (high ? box.high : box.low)[axis] - 2 - 4 * std::floor(at[axis] / 4);
      squares += on_face * on_face;
    }
    if (sphere) weights[corner] *= std::sqrt(squares);
    total += weights[corner];
  }
  for (double &weight : weights) weight /= total;
  return weights;
}

void check_planes(Geometry geometry, Layout layout, std::uint64_t seed) {
  dc_options options = make_options(DC_K_MEDIAN, geometry.dimension, 1);
  options.metric = geometry.metric;
  const Space space(options);
  const bool sphere = boxes_on_sphere(space.metric);
  Scatter scatter(geometry, layout, seed);
  Boxes boxes(space);
  Coordinates scratch;
  Cloud site(space.metric);
  Position given = scatter.next();
  site.push(space.metric.embed(given.data(), scratch));
  const ChartPoint at = boxes.chart(site.read(0, scratch));

  Box box{at, at};
  const double size = (sphere ? 0.12 : 30) * std::pow(1e-4, scatter.random.fraction());
  for (Index axis = 0; axis < boxes.axes(); ++axis) {
    box.low[axis] -= size * std::max(scatter.between(-0.3, 1), 0.0);
    box.high[axis] += size * std::max(scatter.between(-0.3, 1), 0.0);
  }
  assert_true(boxes.allows(box));
  boxes.assign({box});
  assert_true(boxes.cover(site.read(0, scratch), 0));
  const std::vector<double> weights = mixture(boxes, box, at, sphere);

  for (int client = 0; client < 30; ++client, given = scatter.next()) {
    const double *from = space.metric.embed(given.data(), scratch);
    Row distance;
    site.row(as_point(from), distance);
    Neighbors corners;
    boxes.append_corners(from, 1e100, corners);
    assert_int_equal(corners.count, boxes.corners_of_each());
    double mean = 0;
    for (Index n = 0; n < corners.count; ++n) mean += weights[n] * corners.distances[n];
    assert_at_most(mean, distance[0] * (1 + 2e-11) + 2 * space.metric.noise());

    // A query must not miss a corner by the narrowest margin.
    const double nearest =
        *std::min_element(corners.distances.begin(), corners.distances.begin() + corners.count);
    assert_at_most(-nearest, boxes.deepest());
    const double price = std::max(nearest * (1 + 1e-15), 1e-200);
    Neighbors nearer;
    boxes.append_corners(from, price, nearer);
    assert_true(nearer.count > 0);
  }
}

void no_site_is_nearer_than_its_mean_of_corners(void ** /*state*/) {
  std::uint64_t seed = 0;
  for (const Geometry geometry : geometries()) {
    for (Index n = 0; n < 40 * kLayouts; ++n) check_planes(geometry, Layout(n % kLayouts), ++seed);
  }
}

// ---- The bound ----------------------------------------------------------------------------------

constexpr Index kPoints = 70;

// Points and sites that come and go, and the bound that follows them.
class World {
 public:
  World(const dc_options &options, Scatter &scatter, bool extreme)
      : space_(options), scatter_(scatter), extreme_(extreme) {
    solution_.assign_all();
    bound.rebuild();
    for (Index n = 0; space_.has_declared_sites() && n < kPoints; ++n) add_site();
    for (Index n = 0; n < kPoints; ++n) add_point();
    solution_.open(0);
    solution_.set_pinned(0, space_.has_declared_sites() && scatter.random.below(2) == 0);
    bound.catch_up();
  }

  // The first site is the center, and stays.
  void churn() {
    const Index leaving = 1 + scatter_.random.below(kPoints - 1);
    bound.point_leaving(leaving);
    solution_.point_leaving(leaving);
    space_.points.remove(leaving);
    add_point();
    if (space_.has_declared_sites()) {
      bound.site_leaving(leaving);
      space_.declared.remove(leaving);
      add_site();
    }
    bound.catch_up();
  }

  // The best of at most two centers, which for k = 2 is the optimum.
  [[nodiscard]] double best_pair() const {
    std::vector<Row> rows(kPoints);
    for (Index point = 0; point < kPoints; ++point) measure(point, rows[point]);
    double best = kInfinity;
    for (Index a = 0; a < (solution_.pins() > 0 ? 1 : kPoints); ++a) {
      for (Index b = a; b < kPoints; ++b) {
        double cost = space_.opening_cost(a) + (a == b ? 0 : space_.opening_cost(b));
        for (Index point = 0; point < kPoints; ++point) {
          cost += space_.points[point].value * std::min(rows[point][a], rows[point][b]);
        }
        best = std::min(best, cost);
      }
    }
    return best;
  }

  // GLPK knows no pins here, and cannot tell weights so far apart.
  [[nodiscard]] double optimum() const {
    if (extreme_ || solution_.pins() > 0) return best_pair();
    RelaxationInput input{{}, {}, space_.center_limit(), {}};
    for (Index n = 0; n < kPoints; ++n) {
      input.weights.push_back(space_.points[n].value);
      input.opening_costs.push_back(space_.opening_cost(n));
    }
    input.distances = [this](Index point, Row &out) { measure(point, out); };
    return std::min(relax(input, space_.meter).upper * (1 + 1e-8), best_pair());
  }

 private:
  void measure(Index point, Row &out) const {
    Coordinates scratch;
    space_.sites().cloud().row(as_point(space_.points.cloud().read(point, scratch)), out);
  }

  void add_site() {
    const double cost = space_.options.opening_cost * scatter_.between(0.3, 3);
    space_.declared.add({next_key_, next_key_, cost}, scatter_.next().data());
    ++next_key_;
    bound.site_added(space_.declared.size() - 1);
  }

  void add_point() {
    const double weight =
        extreme_ ? std::pow(10, scatter_.between(-80, 80)) : scatter_.between(0, 2);
    space_.points.add({next_key_, next_key_, weight}, scatter_.next().data());
    ++next_key_;
    solution_.point_added();
    bound.point_added();
    bound.enter(space_.points.size() - 1, weight);
  }

  Space space_;
  Solution solution_{space_};
  Scatter &scatter_;
  bool extreme_;
  Key next_key_ = 0;

 public:
  Lagrangian bound{space_, solution_, Lagrangian::Sites::kInBoxes};
};

struct Tally {
  int runs = 0;
  int boxed = 0;
  int close = 0;
};

void check_bound(Geometry geometry, Layout layout, std::uint64_t seed, Tally &tally) {
  Scatter scatter(geometry, layout, seed);
  dc_options options = make_options(DC_K_MEDIAN, geometry.dimension, 2);
  options.metric = geometry.metric;
  options.proof_limit = 1;
  if (scatter.random.below(2) == 0) options.sites = DC_SITES_DECLARED;
  const bool extreme = scatter.random.below(4) == 0;
  const double usual = std::min(World(options, scatter, extreme).best_pair(), 1e140);
  if (scatter.random.below(2) == 0) {
    options.objective = DC_FACILITY_LOCATION;
    options.opening_cost = usual / 2;
  }
  if (!extreme && usual > 0 && scatter.random.below(4) == 0) options.penalty = 2 * usual / kPoints;

  World world(options, scatter, extreme);
  Lagrangian &bound = world.bound;
  const Budget budget(bound.instance().space().meter, 2e6);
  bound.aim(world.best_pair(), 2, 0.2);
  start_cold(bound);
  const bool boxed = bound.boxed();
  for (int round = 0; round < 2; ++round) {
    const double optimum = world.optimum();
    assert_at_most(bound.value(), optimum);
    assert_at_most(anneal(bound, optimum, 0.01, budget), optimum);
    ++tally.runs;
    tally.boxed += boxed ? 1 : 0;
    tally.close += boxed && 1.1 * bound.value() >= optimum ? 1 : 0;
    for (Index n = 0; n < kPoints / 2; ++n) world.churn();
    if (boxed && seed % 2 == 0) bound.regroup_after(0);
  }
}

void the_bound_is_never_above_the_optimum(void ** /*state*/) {
  Tally tally;
  std::uint64_t seed = 0;
  for (const Geometry geometry : geometries()) {
    for (Index n = 0; n < 2 * kLayouts; ++n) check_bound(geometry, Layout(n / 2), ++seed, tally);
  }
  // The check above means something only where there are boxes, and the bound is close.
  print_message("%d states, %d with boxes, %d of those within 10%%\n", tally.runs, tally.boxed,
                tally.close);
  assert_at_most(0.6 * tally.runs, tally.boxed);
  assert_at_most(0.6 * tally.boxed, tally.close);
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {
      cmocka_unit_test(no_site_is_nearer_than_its_mean_of_corners),
      cmocka_unit_test(the_bound_is_never_above_the_optimum),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
