// The index against a plain row of distances, under churn.
#include "geometry/neighbor_index.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include "base/random.hpp"
#include "support/check.h"

namespace {

using dc::Index;
using Found = std::map<Index, double>;
using Draw = std::function<double(dc::Random &random, std::size_t axis, int step)>;

Found found_in(const dc::Neighbors &list) {
  Found found;
  for (Index n = 0; n < list.count; ++n) found[list.index(n)] = list.distances[n];
  assert_int_equal(found.size(), list.count);
  return found;
}

class Churn {
 public:
  Churn(const dc_options &options, Draw draw)
      : metric_(options, meter_), index_(metric_), plain_(metric_), draw_(std::move(draw)) {}

  // It grows, holds its size, and shrinks to nothing.
  void run() {
    for (step_ = 0; step_ < 4200; ++step_) {
      const double growth = step_ < 1200 ? 0.9 : step_ < 2800 ? 0.5 : 0.1;
      plain_.size() == 0 || random_.fraction() < growth ? add() : remove();
      if (plain_.size() == 0) continue;
      const Index member = random_.below(plain_.size());
      index_.set_reach(member, reaches_[member] = some_distance());
      if (step_ % 20 == 0) ask();
    }
  }

 private:
  const double *position() {
    position_.resize(metric_.dimension());
    for (std::size_t c = 0; c < position_.size(); ++c) position_[c] = draw_(random_, c, step_);
    return metric_.embed(position_.data(), scratch_);
  }

  // Often one that a query will meet exactly.
  double some_distance() {
    if (plain_.size() == 0) return 0;
    plain_.row(dc::as_point(position()), {0, std::min<Index>(plain_.size(), 4)}, row_);
    return row_[0] * (random_.below(2) == 0 ? 1 : random_.fraction() / 4);
  }

  void add() {
    reaches_.push_back(some_distance());
    const double *at = position();
    index_.push(at, reaches_.back());
    plain_.push(at);
  }

  void remove() {
    const Index member = random_.below(plain_.size());
    index_.swap_remove(member);
    plain_.swap_remove(member);
    dc::swap_remove(reaches_, member);
  }

  template <class Holds>
  Found where(Holds holds) const {
    Found found;
    for (Index member = 0; member < plain_.size(); ++member) {
      if (holds(member, row_[member])) found[member] = row_[member];
    }
    return found;
  }

  void ask() {
    const double radius = some_distance();
    const dc::Probe from = dc::as_point(position());
    plain_.row(from, row_);
    index_.near(from, radius, list_);
    assert_true(found_in(list_) == where([&](Index, double d) { return d < radius; }));

    std::vector<double> sorted(row_.begin(), row_.begin() + plain_.size());
    std::sort(sorted.begin(), sorted.end());
    for (const Index count : {1U, 2U}) {
      const double last = sorted[std::min(count, plain_.size()) - 1];
      index_.nearest(from, count, list_);
      assert_true(found_in(list_) == where([&](Index, double d) { return d <= last; }));
    }

    const auto within = [&](double factor) {
      return where([&](Index member, double distance) {
        return distance < factor * std::max(reaches_[member], radius / 4) + (factor - 1) * 1e-100;
      });
    };
    const Found least = within(1);
    const Found most = within(1.1);
    const auto work_of = [&](const dc::NeighborIndex &index) {
      const std::uint64_t before = meter_.work();
      index.reaching(from, radius / 4, list_);
      return meter_.work() - before;
    };
    const std::uint64_t work = work_of(index_);
    const Found found = found_in(list_);
    assert_true(std::includes(found.begin(), found.end(), least.begin(), least.end()));
    assert_true(std::includes(most.begin(), most.end(), found.begin(), found.end()));

    dc::NeighborIndex rebuilt(metric_);
    rebuilt.assign(plain_, reaches_.data());
    assert_int_equal(work_of(rebuilt), work);
    assert_true(found_in(list_) == found);
  }

  dc::Meter meter_;
  dc::Metric metric_;
  dc::NeighborIndex index_;
  dc::Cloud plain_;
  std::vector<double> reaches_;
  Draw draw_;
  dc::Random random_{1};
  int step_ = 0;
  dc::Coordinates position_;
  dc::Coordinates scratch_;
  dc::Row row_;
  dc::Neighbors list_;
};

void churn(std::int32_t metric, std::uint32_t dimension, const Draw &draw) {
  dc_options options = make_options(DC_K_MEDIAN, dimension, 1);
  options.metric = metric;
  Churn(options, draw).run();
}

double uniform(dc::Random &random, std::size_t /*axis*/, int /*step*/) {
  return random.fraction() - 0.5;
}

void every_metric_in_few_and_many_dimensions(void ** /*state*/) {
  for (const std::int32_t metric :
       {DC_EUCLIDEAN, DC_SQUARED_EUCLIDEAN, DC_MANHATTAN, DC_CHEBYSHEV, DC_ANGULAR}) {
    for (const std::uint32_t dimension : {2U, 5U}) churn(metric, dimension, uniform);
  }
  churn(DC_EUCLIDEAN, 1, uniform);
  churn(DC_EUCLIDEAN, 30, uniform);
}

void identical_points_and_ties(void ** /*state*/) {
  churn(DC_EUCLIDEAN, 2, [](dc::Random &, std::size_t, int) { return 1e9; });
  churn(DC_MANHATTAN, 2, [](dc::Random &random, std::size_t, int) { return random.below(4); });
}

void points_that_arrive_in_order(void ** /*state*/) {
  churn(DC_EUCLIDEAN, 2,
        [](dc::Random &, std::size_t axis, int step) { return 1.0 * axis * step; });
}

void the_poles_and_the_date_line(void ** /*state*/) {
  churn(DC_HAVERSINE, 2, [](dc::Random &random, std::size_t axis, int) {
    const double side = random.below(2) == 0 ? -1 : 1;
    return axis == 0 ? side * std::min(89.9 + random.fraction() / 8, 90.0)
                     : side * 180 * random.fraction();
  });
  churn(DC_HAVERSINE, 2, [](dc::Random &random, std::size_t axis, int) {
    const double side = random.below(2) == 0 ? -1 : 1;
    return side * (axis == 0 ? random.fraction() : 180 - random.fraction());
  });
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {
      cmocka_unit_test(every_metric_in_few_and_many_dimensions),
      cmocka_unit_test(identical_points_and_ties),
      cmocka_unit_test(points_that_arrive_in_order),
      cmocka_unit_test(the_poles_and_the_date_line),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
