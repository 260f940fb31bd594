#include "kmedian/bound/boxes.hpp"

#include <algorithm>
#include <cmath>

namespace dc::kmedian {
namespace {

// Face f of the cube takes the chart from 4 f + 1 to 4 f + 3 across, and from 1 to 3 up.
constexpr double kFaceStride = 4;
constexpr double kFaceMiddle = 2;
constexpr Index kFaces = 6;
// The margins on a sphere are worked out for boxes up to this wide.
constexpr double kWidestOnSphere = 0.25;

std::array<double, 3> on_sphere(Index face, double across, double up, double radius) {
  const Index normal = face / 2;
  std::array<double, 3> at{};
  at[normal] = face % 2 == 0 ? 1 : -1;
  at[(normal + 1) % 3] = across - (kFaceStride * face + kFaceMiddle);
  at[(normal + 2) % 3] = up - kFaceMiddle;
  const double length = std::sqrt(at[0] * at[0] + at[1] * at[1] + at[2] * at[2]);
  for (double &value : at) value = value / length * radius;
  return at;
}

}  // namespace

bool Box::holds(const ChartPoint &at, double cost) const {
  for (std::size_t axis = 0; axis < at.size(); ++axis) {
    if (at[axis] < low[axis] || at[axis] > high[axis]) return false;
  }
  return cost >= opening_cost;
}

// A service radius makes costs jump.
bool Boxes::suit(const Space &space) {
  return suits_cells(space.metric) && space.options.radius == 0;
}

Boxes::Boxes(const Space &space)
    : metric_(space.metric.uncapped()),
      meter_(space.meter),
      axes_(!suit(space)               ? 0
            : boxes_on_sphere(metric_) ? 2
                                       : static_cast<Index>(metric_.width())),
      boxes_(space.journal),
      middles_(metric_) {}

ChartPoint Boxes::chart(const double *coordinates) const {
  ChartPoint at{};
  if (!boxes_on_sphere(metric_)) {
    std::copy_n(coordinates, axes_, at.begin());
    return at;
  }
  const auto by_size = [](double a, double b) { return std::abs(a) < std::abs(b); };
  const auto normal =
      static_cast<Index>(std::max_element(coordinates, coordinates + 3, by_size) - coordinates);
  const Index face = 2 * normal + (coordinates[normal] < 0 ? 1 : 0);
  const double height = std::abs(coordinates[normal]);
  at[0] = coordinates[(normal + 1) % 3] / height + (kFaceStride * face + kFaceMiddle);
  at[1] = coordinates[(normal + 2) % 3] / height + kFaceMiddle;
  return at;
}

bool Boxes::allows(const Box &box) const {
  for (Index axis = 0; axis < box.low.size(); ++axis) {
    const double largest = axis < axes_ ? 2 * kLargestValue : 0;
    const bool in_range = -largest <= box.low[axis] && box.high[axis] <= largest;
    if (!in_range || !(box.low[axis] <= box.high[axis])) return false;
  }
  if (!boxes_on_sphere(metric_)) return axes_ > 0;
  const double face = std::floor(box.low[0] / kFaceStride);
  const auto fits = [&box](Index axis, double middle) {
    return box.high[axis] - box.low[axis] <= kWidestOnSphere &&
           std::abs(box.low[axis] - middle) <= 1 + kWidestOnSphere;
  };
  return face >= 0 && face < kFaces && fits(0, kFaceStride * face + kFaceMiddle) &&
         fits(1, kFaceMiddle);
}

Hull Boxes::hull_of(const Box &box) const {
  Hull hull;
  for (Index axis = 0; axis < axes_; ++axis) {
    hull.middle[axis] = (box.low[axis] + box.high[axis]) / 2;
  }
  if (boxes_on_sphere(metric_)) {
    const double radius = metric_.measures_arcs() ? 1 : metric_.sphere();
    const auto face = static_cast<Index>(box.low[0] / kFaceStride);
    hull.middle = on_sphere(face, hull.middle[0], hull.middle[1], radius);
    for (Index corner = 0; corner < 4; ++corner) {
      const std::array<double, 3> at = on_sphere(face, (corner % 2 == 0 ? box.low : box.high)[0],
                                                 (corner / 2 == 0 ? box.low : box.high)[1], radius);
      double squares = 0;
      for (Index c = 0; c < 3; ++c) {
        const double offset = hull.offsets[4 * c + corner] = at[c] - hull.middle[c];
        squares += offset * offset;
      }
      hull.radius = std::max(hull.radius, std::sqrt(squares));
    }
    return hull;
  }
  double sum = 0;
  double largest = 0;
  for (Index axis = 0; axis < axes_; ++axis) {
    const double half = hull.offsets[axis] =
        std::max(box.high[axis] - hull.middle[axis], hull.middle[axis] - box.low[axis]);
    sum += half;
    largest = std::max(largest, half);
  }
  if (metric_.shape() == Shape::kManhattan || metric_.shape() == Shape::kChebyshev || sum == 0) {
    hull.radius = metric_.shape() == Shape::kManhattan ? sum : largest;
    return hull;
  }
  double squares = 0;  // of ratios, which do not underflow
  for (Index axis = 0; axis < axes_; ++axis) {
    squares += hull.offsets[axis] / largest * (hull.offsets[axis] / largest);
  }
  hull.radius = largest * std::sqrt(squares);
  return hull;
}

double Boxes::slack(const Hull &hull) const {
  if (metric_.measures_arcs()) return 1.75 * hull.radius + 2 * kChartError;
  if (boxes_on_sphere(metric_)) return 2.1 * hull.radius + 4 * kChartError;
  return (metric_.shape() == Shape::kSquared ? 2.01 : 1.01) * hull.radius;
}

const Neighbors &Boxes::around(const double *site) {
  middles_.reaching(as_site(site), 0, found_);
  return found_;
}

bool Boxes::cover(const double *site, double opening_cost) {
  if (all().empty()) return false;
  around(site);
  const ChartPoint at = chart(site);
  for (Index n = 0; n < found_.count; ++n) {
    if (all()[found_.index(n)].holds(at, opening_cost)) return true;
  }
  return false;
}

void Boxes::append_corners(const double *client, double radius, Neighbors &out) {
  if (all().empty()) return;
  middles_.reaching_ball(as_point(client), metric_.length(radius), found_);
  const std::size_t measured = std::size_t{found_.count} * corners_of_each();
  out.reserve(out.count + measured + 2 * kBlock);
  meter_.charge(measured);
  with_planes(metric_, [&](auto planes) {
    std::int64_t *const indexes = out.indexes.data();
    double *const distances = out.distances.data();
    std::size_t count = out.count;
    for (Index n = 0, boxes = found_.count; n < boxes; ++n) {
      const std::size_t box = found_.index(n);
      const auto corners = planes(hulls_[box], client, found_.distances[n]);
      for (std::size_t corner = 0; corner < corners.size(); ++corner, ++count) {
        indexes[count] = static_cast<std::int64_t>(box * corners.size() + corner);
        distances[count] = corners[corner];
      }
    }
    out.count = static_cast<Index>(count);
  });
}

void Boxes::assign(std::vector<Box> boxes) {
  boxes_.edit() = std::move(boxes);
  rebuild();
}

void Boxes::rebuild() {
  hulls_.clear();
  Cloud middles(metric_);
  deepest_ = 0;
  std::vector<double> reaches;
  for (const Box &box : all()) {
    middles.push(hulls_.emplace_back(hull_of(box)).middle.data());
    const double length = slack(hulls_.back());
    // The distance whose length is at least that.
    reaches.push_back(metric_.shape() == Shape::kSquared ? length * length
                      : metric_.measures_arcs()          ? 1.01 * length * metric_.sphere()
                                                         : length);
    deepest_ = std::max(deepest_, reaches.back());
  }
  middles_.assign(middles, reaches.data());
}

void Boxes::save(Writer &out) const {
  out.u32(count_of(all()));
  for (const Box &box : all()) {
    for (Index axis = 0; axis < axes_; ++axis) {
      out.f64(box.low[axis]);
      out.f64(box.high[axis]);
    }
    out.f64(box.opening_cost);
  }
}

void Boxes::load(Reader &in) {
  std::vector<Box> &boxes = boxes_.edit();
  boxes.resize(in.count((2 * axes_ + 1) * sizeof(double)));
  for (Box &box : boxes) {
    for (Index axis = 0; axis < axes_; ++axis) {
      box.low[axis] = in.f64();
      box.high[axis] = in.f64();
    }
    box.opening_cost = in.amount();
    Reader::require(allows(box), "a box of sites is out of range");
  }
}

}  // namespace dc::kmedian
