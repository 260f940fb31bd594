// Each kernel for prices and loads against a plain version, for each instruction set that this
// machine runs.
#include <algorithm>
#include <cmath>
#include <vector>

#include "base/random.hpp"
#include "base/types.hpp"
#include "geometry/kernels/distances.hpp"
#include "kmedian/bound/kernels.hpp"
#include "support/check.h"

namespace {

using namespace dc::kmedian;
using Values = std::vector<double>;

constexpr double kGrain = 0x1p-20;

double positive(double value) { return std::max(value, 0.0); }
double payment(double weight, double price, double distance) {
  return price > 0 ? kGrain * std::nearbyint(weight * positive(price - distance) / kGrain) : 0;
}

struct Trial {
  const PriceKernels &kernels;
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

// Every other one of 2 * count slots or clients. As for corners, some distances are negative.
struct Nearby {
  std::vector<std::int64_t> others;
  Values distances;
  Values amounts;  // in whole grains, for all of them

  explicit Nearby(Trial &trial) : distances(trial.draw(-0.5, 4)), amounts(2 * trial.count) {
    for (std::size_t n = 0; n < trial.count; ++n) others.push_back(2 * n + 1);
    for (double &amount : amounts) amount = payment(1, trial.between(-1, 7), 0);
  }
  [[nodiscard]] Pairs pairs() const { return {others.data(), distances.data(), others.size()}; }
};

double excess_of(const Values &surpluses, double threshold) {
  double excess = 0;
  for (const double surplus : surpluses) excess += positive(surplus - threshold);
  return excess;
}

template <class Check>
void for_each_trial(Check check) {
  for (const dc::Target target : {dc::Target::kBaseline, dc::Target::kAvx2, dc::Target::kAvx512}) {
    if (target > dc::best_target()) continue;
    for (std::size_t count = 1; count <= 70; ++count) {
      Trial trial{price_kernels(target), count, dc::Random{count}};
      check(trial);
    }
  }
}

void a_load_is_the_exact_sum_of_rounded_payments(void ** /*state*/) {
  for_each_trial([](Trial &trial) {
    const Nearby clients(trial);
    const Values &prices = clients.amounts;
    const Values weights = Nearby(trial).amounts;
    double load = 0;
    for (std::size_t n = 0; n < trial.count; ++n) {
      load += payment(weights[clients.others[n]], prices[clients.others[n]], clients.distances[n]);
    }
    assert_near(trial.kernels.load(clients.pairs(), weights.data(), prices.data(), Grain(kGrain)),
                load, 0);
  });
}

void a_shift_changes_each_surplus_by_the_change_of_its_payment(void ** /*state*/) {
  for_each_trial([](Trial &trial) {
    const Nearby slots(trial);
    const Payer from{1.7, positive(trial.between(-1, 4))};
    const Payer to{0.6, positive(trial.between(-1, 4))};
    Values expected = slots.amounts;
    for (std::size_t n = 0; n < trial.count; ++n) {
      expected[slots.others[n]] += payment(to.weight, to.price, slots.distances[n]) -
                                   payment(from.weight, from.price, slots.distances[n]);
    }
    Values surpluses = slots.amounts;
    Values scratch(trial.room());
    const double growth = trial.kernels.shift(slots.pairs(), from, to, Grain(kGrain), 3,
                                              surpluses.data(), scratch.data());
    assert_true(surpluses == expected);
    assert_near(growth, excess_of(expected, 3) - excess_of(slots.amounts, 3), 0);
  });
}

void the_best_price_is_where_the_nearer_shares_reach_one(void ** /*state*/) {
  for_each_trial([](Trial &trial) {
    const Nearby slots(trial);
    const Bid bid{{1.2, trial.between(0.1, 2)}, 1.7, 3, trial.between(6, 10), 0.8, 1e-6};
    const auto shares_at = [&](double price) {
      double total = 0;
      for (std::size_t n = 0; n < trial.count; ++n) {
        const double distance = slots.distances[n];
        if (distance >= price) continue;
        const double surplus = slots.amounts[slots.others[n]] + bid.weight * (price - distance) -
                               bid.present.weight * positive(bid.present.price - distance);
        total += std::exp((surplus - bid.level) / bid.smoothing);
      }
      return total;
    };
    Values scratch(trial.room());
    Values more_scratch(trial.room());
    const double price = trial.kernels.best_price(slots.pairs(), slots.amounts.data(), bid,
                                                  scratch.data(), more_scratch.data());
    assert_at_most(price, bid.ceiling);
    if (price > 0) assert_at_most(shares_at(price - 1e-3), 1);
    if (price < bid.ceiling) assert_at_most(1, shares_at(price + 1e-3));
  });
}

void sums_over_surpluses_match_the_plain_version(void ** /*state*/) {
  for_each_trial([](Trial &trial) {
    const Values surpluses = trial.draw(-9, 9);
    double shares = 0;
    Values high;
    for (const double surplus : surpluses) {
      shares += std::exp((surplus - 9) / 2);
      if (surplus >= surpluses[0]) high.push_back(surplus);
    }
    const double *all = surpluses.data();
    assert_near(trial.kernels.top(all, trial.count), *std::max_element(all, all + trial.count), 0);
    assert_near(trial.kernels.excess(all, trial.count, 1), excess_of(surpluses, 1), 1e-13);
    assert_near(trial.kernels.shares(all, trial.count, 9, 2), shares, 1e-4);
    Values found(trial.room());
    found.resize(trial.kernels.at_least(all, trial.count, surpluses[0], found.data()));
    assert_true(found == high);
  });
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {
      cmocka_unit_test(a_load_is_the_exact_sum_of_rounded_payments),
      cmocka_unit_test(a_shift_changes_each_surplus_by_the_change_of_its_payment),
      cmocka_unit_test(the_best_price_is_where_the_nearer_shares_reach_one),
      cmocka_unit_test(sums_over_surpluses_match_the_plain_version),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
