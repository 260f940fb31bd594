#include "kmedian/bound/grouping.hpp"

#include <algorithm>
#include <cmath>

#include "base/testing.hpp"
#include "kmedian/coreset.hpp"

namespace dc::kmedian {
namespace {

struct GroupingParams {
  // Clients of the coreset for each center. Losses then come out to about an eighth.
  static constexpr double kSamplePerCenter = or_miniature(64, 2);
  // A box must stand in for this many sites for each of its corners, which are dearer to measure.
  static constexpr double kSitesPerCorner = or_miniature(1.5, 0.5);
  // Where points bring sites, a box takes in this part of its width on each side, within its cell,
  // so that later points fall inside.
  static constexpr double kMargin = 0.25;
  // Where sites must be forgotten, a box lies on a grid with 2 to this power cells across it, or
  // up to twice as many.
  static constexpr int kGridBits = 2;
};

// On a grid whose side is this power of two.
double cell_of(double value, int exponent) { return std::floor(std::ldexp(value, -exponent)); }

// The roundest number in (low, high], and a rank that grows with its power of two.
struct Cut {
  double at;
  int rank;
};

Cut roundest_between(double low, double high) {
  if (low < 0 && high >= 0) return {0, std::numeric_limits<int>::max()};
  int exponent = std::ilogb(high - low) - 1;
  while (cell_of(low, exponent + 1) != cell_of(high, exponent + 1)) ++exponent;
  return {std::ldexp(cell_of(high, exponent), exponent), exponent};
}

class Grouper {
 public:
  Grouper(const Instance &instance, const Boxes &present, double tolerance)
      : instance_(instance),
        metric_(instance.space().metric),
        present_(present),
        tolerance_(tolerance),
        clients_(metric_) {
    draw_clients();
    sites_.reserve(instance.site_count());
    Coordinates scratch;
    for (Index site = 0; site < instance.site_count(); ++site) {
      instance.space().meter.tick(site, Meter::kWorkOfFilling);
      sites_.push_back({present.chart(instance.site_at(site, scratch)), site});
    }
  }

  Grouping run() {
    Box everywhere;
    everywhere.low.fill(-kInfinity);
    everywhere.high.fill(kInfinity);
    std::vector<Cell> cells{{everywhere, {sites_.begin(), sites_.end()}}};
    while (!cells.empty()) {
      const Cell cell = cells.back();
      cells.pop_back();
      visit(cell, cells);
    }
    std::sort(result_.rest.begin(), result_.rest.end());
    return std::move(result_);
  }

 private:
  struct Item {
    ChartPoint at;
    Index number;
  };
  struct Items {
    std::vector<Item>::iterator begin;
    std::vector<Item>::iterator end;
  };
  struct Cell {
    Box bounds;
    Items sites;
  };

  void draw_clients() {
    const Space &space = instance_.space();
    const Solution &solution = instance_.solution();
    const Sensitivity sensitivity(space, solution);
    Cloud cloud(metric_);
    std::vector<double> reaches;
    const double size = GroupingParams::kSamplePerCenter * (solution.size() + 8);
    for (const auto &[point, weight] : sensitivity.coreset(space, solution, size, 0)) {
      cloud.push(space.points.cloud(), point);
      weights_.push_back(weight);
      reaches.push_back(std::min(sensitivity.reach(solution, point), metric_.cap()));
    }
    clients_.assign(cloud, reaches.data());
  }

  void visit(const Cell &cell, std::vector<Cell> &cells) {
    const auto count = static_cast<Index>(cell.sites.end - cell.sites.begin);
    if (count < GroupingParams::kSitesPerCorner * present_.corners_of_each()) return leave(cell);
    const Box tight = bounds_of(cell.sites);
    if (make_box(cell, tight)) return;

    Index widest = kNone;
    Cut cut{};
    for (Index axis = 0; axis < present_.axes(); ++axis) {
      if (tight.low[axis] == tight.high[axis]) continue;
      const Cut here = roundest_between(tight.low[axis], tight.high[axis]);
      if (widest != kNone && here.rank <= cut.rank) continue;
      widest = axis;
      cut = here;
    }
    if (widest == kNone) return leave(cell);
    std::size_t seen = 0;
    const auto is_below = [&](const Item &item) {
      instance_.space().meter.tick(seen++);
      return item.at[widest] < cut.at;
    };
    Cell lower = cell;
    Cell upper = cell;
    lower.bounds.high[widest] = upper.bounds.low[widest] = cut.at;
    lower.sites.end = upper.sites.begin =
        std::partition(cell.sites.begin, cell.sites.end, is_below);
    cells.push_back(upper);
    cells.push_back(lower);
  }

  void leave(const Cell &cell) {
    for (auto site = cell.sites.begin; site != cell.sites.end; ++site) {
      result_.rest.push_back(site->number);
    }
  }

  [[nodiscard]] Box bounds_of(const Items &sites) const {
    Box box{sites.begin->at, sites.begin->at, kInfinity};
    for (auto site = sites.begin; site != sites.end; ++site) {
      instance_.space().meter.charge(1);
      for (Index axis = 0; axis < 3; ++axis) {
        box.low[axis] = std::min(box.low[axis], site->at[axis]);
        box.high[axis] = std::max(box.high[axis], site->at[axis]);
      }
      box.opening_cost = std::min(box.opening_cost, instance_.opening_cost(site->number));
    }
    return box;
  }

  // Moves the faces out to a grid, so that they do not give away the outermost sites.
  void round_outward(Box &box) const {
    double width = 0;
    for (Index axis = 0; axis < present_.axes(); ++axis) {
      width = std::max(width, box.high[axis] - box.low[axis]);
    }
    if (width == 0) return;
    const int exponent = std::ilogb(width) - GroupingParams::kGridBits;
    for (Index axis = 0; axis < present_.axes(); ++axis) {
      box.low[axis] = std::ldexp(cell_of(box.low[axis], exponent), exponent);
      box.high[axis] = std::ldexp(cell_of(box.high[axis], exponent) + 1, exponent);
    }
  }

  bool make_box(const Cell &cell, const Box &tight) {
    Box box = tight;
    if (instance_.forgets_sites()) round_outward(box);
    for (Index axis = 0; instance_.members_are_sites() && axis < present_.axes(); ++axis) {
      const double margin = GroupingParams::kMargin * (box.high[axis] - box.low[axis]);
      box.low[axis] = std::max(box.low[axis] - margin, cell.bounds.low[axis]);
      box.high[axis] = std::min(box.high[axis] + margin, cell.bounds.high[axis]);
    }
    // Rounding may have underflowed.
    const bool holds =
        box.holds(tight.low, box.opening_cost) && box.holds(tight.high, box.opening_cost);
    if (!holds || !present_.allows(box) || !loses_little(box)) return false;
    result_.boxes.push_back(box);
    return true;
  }

  // At a corner r from the middle, a client at distance d seems too near by about r^2 / 4 d, and by
  // no more than r. For squared distances that is r^2, wherever the client is.
  bool loses_little(const Box &box) {
    const Hull hull = present_.hull_of(box);
    clients_.reaching_ball(as_site(hull.middle.data()), present_.slack(hull), found_);
    const double radius = hull.radius * (metric_.measures_arcs() ? metric_.sphere() : 1);
    const double level_from = metric_.measures_arcs() ? 1.57 * metric_.sphere() : kInfinity;
    const bool squared = metric_.shape() == Shape::kSquared;
    double loss = 0;
    for (Index n = 0; n < found_.count && radius > 0; ++n) {
      const double distance = found_.distances[n] < level_from ? found_.distances[n] : 0;
      const double part = squared ? radius : radius / std::max(4 * distance, radius);
      loss += weights_[found_.index(n)] * radius * part;
    }
    return loss <= tolerance_;
  }

  const Instance &instance_;
  const Metric &metric_;
  const Boxes &present_;
  double tolerance_;
  NeighborIndex clients_;
  std::vector<double> weights_;
  std::vector<Item> sites_;
  Neighbors found_;
  Grouping result_;
};

}  // namespace

Grouping group_sites(const Instance &instance, const Boxes &present, double tolerance) {
  return Grouper(instance, present, tolerance).run();
}

}  // namespace dc::kmedian
