// The connector against a plain sort, and in any order of the sites.
#include "model/connection.hpp"

#include <utility>

#include "base/random.hpp"
#include "harness/cmocka.hpp"

namespace {

using dc::Connection;
using dc::kInfinity;

Connection by_sorting(const std::vector<double> &distances, const std::vector<double> &mass,
                      double cap) {
  std::vector<std::pair<double, double>> sites = {{cap, 1}};
  for (std::size_t site = 0; site < mass.size(); ++site) {
    sites.emplace_back(distances[site], mass[site]);
  }
  std::sort(sites.begin(), sites.end());
  double served = 0;
  double cost = 0;
  auto site = sites.begin();
  for (; served + site->second < dc::kWholeUnit; ++site) {
    served += site->second;
    cost += site->second * site->first;
  }
  return {site->first, cost + (1 - served) * site->first};
}

void it_takes_the_nearest_unit_in_any_order(void ** /*state*/) {
  dc::Random random{1};
  dc::Connector connector;
  for (int trial = 0; trial < 2000; ++trial) {
    const dc::Index count = 1 + random.below(300);
    const dc::Index levels = trial % 2 == 0 ? 4 : 100000;
    const double cap = trial % 3 == 0 ? levels / 2.0 : kInfinity;
    std::vector<double> distances;
    std::vector<double> mass;
    for (dc::Index site = 0; site < count; ++site) {
      distances.push_back(random.below(levels));
      mass.push_back(random.below(7) * (1 + trial % 5) / (7.0 * count));
    }
    const Connection wanted = by_sorting(distances, mass, cap);
    const Connection found = connector.connect(distances.data(), mass, cap);
    assert_true(found.reach == wanted.reach);
    assert_true(found.distance == wanted.distance ||
                std::abs(found.distance - wanted.distance) <= 1e-12 * wanted.reach);

    std::reverse(distances.begin(), distances.end());
    std::reverse(mass.begin(), mass.end());
    assert_true(connector.connect(distances.data(), mass, cap).distance == found.distance);
  }
}

void three_thirds_are_a_unit(void ** /*state*/) {
  const std::vector<double> distances = {1, 2, 3, 1e100};
  const Connection found = dc::Connector().connect(distances.data(), {1. / 3, 1. / 3, 1. / 3, 1});
  assert_true(found.reach == 3 && std::abs(found.distance - 2) < 1e-15);
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {cmocka_unit_test(it_takes_the_nearest_unit_in_any_order),
                              cmocka_unit_test(three_thirds_are_a_unit)};
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
