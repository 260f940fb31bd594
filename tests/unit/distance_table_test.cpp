// The table of all distances, against rows that are measured afresh.
#include "geometry/distance_table.hpp"

#include "base/random.hpp"
#include "support/check.h"

namespace {

using namespace dc;

void expect_listed(const Neighbors &found, const Row &row, const std::vector<double> &limits) {
  Index listed = 0;
  for (Index to = 0; to < count_of(limits); ++to) {
    if (row[to] > limits[to]) continue;
    assert_int_equal(found.index(listed), to);
    assert_near(found.distances[listed++], row[to], 0);
  }
  assert_int_equal(found.count, listed);
}

// With 384 coordinates, the largest size spans three tiles.
void it_lists_the_members_within_their_limits(void ** /*state*/) {
  Meter meter;
  const Metric metric(make_options(DC_K_MEDIAN, 384, 1), meter);
  Random random{1};
  for (const Index size : {1U, 7U, 181U}) {
    Cloud cloud(metric);
    Coordinates at(metric.width());
    std::vector<double> limits;
    for (Index member = 0; member < size; ++member) {
      for (double &value : at) value = random.fraction();
      cloud.push(at.data());
      limits.push_back(7.5 + random.fraction());
    }
    const DistanceTable table(cloud, meter);
    Row row;
    Neighbors found;
    for (Index from = 0; from < size; ++from) {
      cloud.row(as_point(cloud.read(from, at)), row);
      for (Index to = 0; to < size; ++to) assert_near(table.between(from, to), row[to], 0);
      table.within(from, limits, found);
      expect_listed(found, row, limits);
      table.within(from, row[size / 2], found);
      expect_listed(found, row, std::vector<double>(size, row[size / 2]));
    }
  }
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {cmocka_unit_test(it_lists_the_members_within_their_limits)};
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
