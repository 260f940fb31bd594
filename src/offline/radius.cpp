// Method. Bisection on the radius, with row generation for each covering program.
// Source. The relaxation is that of the paper's appendix A.1, at one step.
// Cost. A round reads all distances once, and runs the simplex method on a row for each witness.
#include "offline/radius.hpp"

#include <algorithm>
#include <numeric>

#include "lp/program.hpp"
#include "model/connection.hpp"

namespace dc::offline {
namespace {

constexpr Index kFewestNewWitnesses = 8;  // a round

class RadiusSearch {
 public:
  RadiusSearch(const RelaxationInput &instance, Meter &meter, double work)
      : instance_(instance), meter_(meter), work_(work), budget_(meter, work) {}

  // The optimum seldom changes in a step, so asking whether the best radius can be beaten at all
  // often ends the search. Halving in between keeps it short when it does not.
  Relaxed run(const std::vector<double> &start) {
    best_.mass.resize(site_count());
    best_.mass[0] = 1;
    offer(best_.mass);
    offer(start);
    double too_small = 0;
    while (best_.upper > 0 && cover_within(best_.upper)) {
      const double middle = (too_small + best_.upper) / 2;
      if (!cover_within(middle)) too_small = middle;
    }
    best_.finished = !stopped_;
    return best_;
  }

 private:
  [[nodiscard]] Index site_count() const { return count_of(instance_.opening_costs); }

  // Returns each point's radius under this mass, which becomes the best if it is.
  std::vector<double> offer(const std::vector<double> &mass) {
    std::vector<double> radii(instance_.weights.size());
    for (Index point = 0; point < count_of(radii); ++point) {
      instance_.distances(point, row_);
      radii[point] = connector_.connect(row_.data(), mass).reach;
    }
    const double radius = *std::max_element(radii.begin(), radii.end());
    if (radius < best_.upper) {
      best_.upper = radius;
      best_.mass = mass;
    }
    return radii;
  }

  // Whether k units can serve every point from strictly nearer than `radius`. Finds the least mass
  // that serves a few witnesses, and makes witnesses of the points that it serves worst.
  bool cover_within(double radius) {
    lp::Program program;
    for (Index site = 0; site < site_count(); ++site) program.add_column(1, lp::between(0, 1));
    std::vector<bool> is_witness(instance_.weights.size());
    std::vector<double> mass = best_.mass;
    while (true) {
      const std::vector<double> radii = offer(mass);
      const Index before = program.row_count();
      for (const Index point : farthest_first(radii)) {
        if (radii[point] < radius || program.row_count() == 2 * before + kFewestNewWitnesses) break;
        if (!is_witness[point]) program.add_row(lp::at_least(1), ball(point, radius));
        is_witness[point] = true;
      }
      if (program.row_count() == before) return best_.upper < radius;

      const lp::Outcome outcome = program.solve(meter_, lp::Method::kDual, work_ - budget_.used());
      stopped_ |= outcome == lp::Outcome::kStopped || budget_.spent();
      if (stopped_ || outcome != lp::Outcome::kOptimal) return false;
      if (program.objective() * kWholeUnit > instance_.center_limit) return false;
      for (Index site = 0; site < site_count(); ++site) mass[site] = program.value(site);
    }
  }

  static std::vector<Index> farthest_first(const std::vector<double> &radii) {
    std::vector<Index> points(radii.size());
    std::iota(points.begin(), points.end(), 0);
    std::stable_sort(points.begin(), points.end(),
                     [&](Index a, Index b) { return radii[a] > radii[b]; });
    return points;
  }

  lp::Terms ball(Index point, double radius) {
    instance_.distances(point, row_);
    lp::Terms sites;
    for (Index site = 0; site < site_count(); ++site) {
      if (row_[site] < radius) sites.push_back({site, 1});
    }
    return sites;
  }

  const RelaxationInput &instance_;
  Meter &meter_;
  double work_;
  Budget budget_;
  Row row_;
  Connector connector_;
  Relaxed best_;
  bool stopped_ = false;
};

}  // namespace

Relaxed least_radius(const RelaxationInput &instance, Meter &meter, double work,
                     const std::vector<double> &start) {
  if (instance.weights.empty()) return relax(instance, meter);
  return RadiusSearch(instance, meter, work).run(start);
}

}  // namespace dc::offline
