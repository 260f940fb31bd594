// Each kernel for prices, loads and swap scores against a plain version, for each instruction set
// that this machine runs.
#include <algorithm>
#include <cmath>
#include <vector>

#include "base/random.hpp"
#include "base/types.hpp"
#include "geometry/kernels/distances.hpp"
#include "kmedian/kernels.hpp"
#include "support/check.h"

namespace {

using Values = std::vector<double>;

constexpr double kGrain = 0x1p-20;

double positive(double value) { return std::max(value, 0.0); }
double payment(double weight, double price, double distance) {
  return kGrain * std::nearbyint(weight * positive(price - distance) / kGrain);
}

struct Trial {
  const dc::SumKernels &kernels;
  std::size_t count;
  dc::Random random;

  double between(double low, double high) {
    return low + (high - low) * dc::to_fraction(random.next());
  }
  // Exactly `count` values, so that a sanitizer sees any read past them.
  Values draw(double low, double high) {
    Values values(count);
    for (double &value : values) value = between(low, high);
    return values;
  }
  [[nodiscard]] std::size_t room() const { return dc::whole_blocks(count) + dc::kBlock; }
};

// Every other one of 2 * count sites, at random distances from a client.
struct Nearby {
  std::vector<std::int64_t> sites;
  Values distances;
  Values loads;

  explicit Nearby(Trial &trial) : distances(trial.draw(0, 4)), loads(2 * trial.count) {
    for (std::size_t n = 0; n < trial.count; ++n) sites.push_back(2 * n + 1);
    for (double &load : loads) load = payment(1, trial.between(0, 9), 0);
  }
  [[nodiscard]] dc::Offers offers() const { return {sites.data(), distances.data(), sites.size()}; }
};

template <class Check>
void for_each_trial(Check check) {
  for (const dc::Target target : {dc::Target::kBaseline, dc::Target::kAvx2, dc::Target::kAvx512}) {
    if (target > dc::best_target()) continue;
    for (std::size_t count = 1; count <= 70; ++count) {
      Trial trial{dc::sum_kernels(target), count, dc::Random{count}};
      check(trial);
    }
  }
}

void a_load_is_the_exact_sum_of_rounded_payments(void ** /*state*/) {
  for_each_trial([](Trial &trial) {
    const Values weights = trial.draw(0, 3);
    const Values prices = trial.draw(0, 4);
    const Values row = trial.draw(0, 4);
    double load = 0;
    for (std::size_t i = 0; i < trial.count; ++i) load += payment(weights[i], prices[i], row[i]);
    const dc::Clients clients{weights.data(), prices.data(), trial.count};
    assert_near(trial.kernels.load(clients, row.data(), dc::Grain(kGrain)), load, 0);
  });
}

void within_lists_what_is_strictly_nearer(void ** /*state*/) {
  for_each_trial([](Trial &trial) {
    const Values row = trial.draw(0, 4);
    std::vector<std::int64_t> indexes(trial.room());
    Values distances(trial.room());
    const std::size_t count =
        trial.kernels.within(row.data(), trial.count, row[0], indexes.data(), distances.data());
    std::size_t expected = 0;
    for (std::size_t i = 0; i < trial.count; ++i) {
      if (row[i] >= row[0]) continue;
      assert_int_equal(indexes[expected], i);
      assert_near(distances[expected++], row[i], 0);
    }
    assert_int_equal(count, expected);
  });
}

void a_shift_changes_each_load_by_the_change_of_its_payment(void ** /*state*/) {
  for_each_trial([](Trial &trial) {
    const Nearby nearby(trial);
    const double from = trial.between(0, 4);
    const double to = trial.between(0, 4);
    Values expected = nearby.loads;
    for (std::size_t n = 0; n < trial.count; ++n) {
      const double distance = nearby.distances[n];
      expected[nearby.sites[n]] += payment(1.7, to, distance) - payment(1.7, from, distance);
    }
    Values loads = nearby.loads;
    trial.kernels.shift(nearby.offers(), 1.7, from, to, dc::Grain(kGrain), loads.data());
    assert_true(loads == expected);
  });
}

void the_best_price_is_where_the_nearer_shares_reach_one(void ** /*state*/) {
  for_each_trial([](Trial &trial) {
    const Nearby nearby(trial);
    const Values fees(nearby.loads.size(), 2);
    const dc::Bid bid{1.7, trial.between(0, 2), 3, trial.between(6, 10), 0.8, 1e-6};
    const auto shares_at = [&](double price) {
      double total = 0;
      for (std::size_t n = 0; n < trial.count; ++n) {
        const double distance = nearby.distances[n];
        if (distance >= price) continue;
        const double surplus = nearby.loads[nearby.sites[n]] - fees[0] +
                               bid.weight * (price - distance - positive(bid.price - distance));
        total += std::exp((surplus - bid.level) / bid.softness);
      }
      return total;
    };
    Values scratch(trial.room());
    Values more_scratch(trial.room());
    const double price =
        trial.kernels.best_price(nearby.offers(), {nearby.loads.data(), fees.data(), fees.size()},
                                 bid, scratch.data(), more_scratch.data());
    assert_at_most(price, bid.ceiling);
    assert_at_most(shares_at(price - 1e-3), 1);
    if (price < bid.ceiling) assert_at_most(1, shares_at(price + 1e-3));
  });
}

void surpluses_and_shares_match_the_plain_version(void ** /*state*/) {
  for_each_trial([](Trial &trial) {
    const Values loads = trial.draw(0, 9);
    Values fees = trial.draw(0, 9);
    if (trial.count > 1) fees.back() = dc::kInfinity;  // a pin
    double top = -dc::kInfinity;
    double above = 0;
    double shares = 0;
    for (std::size_t i = 0; i < trial.count; ++i) {
      top = std::max(top, loads[i] - fees[i]);
      above += positive(loads[i] - fees[i] - 1);
      shares += std::exp((loads[i] - fees[i] - 9) / 2);
    }
    const dc::Sites sites{loads.data(), fees.data(), trial.count};
    assert_near(trial.kernels.excess(sites, 1).top, top, 0);
    assert_near(trial.kernels.excess(sites, 1).sum, above, 1e-13);
    assert_near(trial.kernels.shares(sites, 9, 2), shares, 1e-4);
  });
}

void a_swap_score_matches_the_plain_version(void ** /*state*/) {
  for_each_trial([](Trial &trial) {
    const Values weights = trial.draw(0, 3);
    const Values first = trial.draw(0, 2);
    Values second = trial.draw(2, 4);
    second.back() = dc::kInfinity;
    const Values distances = trial.draw(0, 5);
    Values row = distances;
    row.resize(trial.room());
    const double saving = trial.kernels.saving(
        {weights.data(), first.data(), second.data(), trial.count}, row.data());
    double expected = 0;
    for (std::size_t i = 0; i < trial.count; ++i) {
      const double with_both = std::min(distances[i], first[i]);
      expected += weights[i] * (first[i] - with_both);
      assert_near(row[i], weights[i] * (std::min(distances[i], second[i]) - with_both), 0);
    }
    assert_near(saving, expected, 1e-13);
  });
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {
      cmocka_unit_test(a_load_is_the_exact_sum_of_rounded_payments),
      cmocka_unit_test(within_lists_what_is_strictly_nearer),
      cmocka_unit_test(a_shift_changes_each_load_by_the_change_of_its_payment),
      cmocka_unit_test(the_best_price_is_where_the_nearer_shares_reach_one),
      cmocka_unit_test(surpluses_and_shares_match_the_plain_version),
      cmocka_unit_test(a_swap_score_matches_the_plain_version),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
