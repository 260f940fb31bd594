#include "kmedian/kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/types.hpp"

// Highway compiles the rest of this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kmedian/kernels.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first.
#include "geometry/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dc::HWY_NAMESPACE {
namespace {

HWY_INLINE Vector all(double value) { return hn::Set(kTag, value); }
HWY_INLINE Vector positive(Vector values) { return hn::Max(values, hn::Zero(kTag)); }
HWY_INLINE double sum_of(Vector values) { return hn::GetLane(hn::SumOfLanes(kTag, values)); }

// Calls visit(index, fetch) for each vector of a list. fetch(array, fill) loads the array's part
// of it, with `fill` in the lanes past the end.
template <class Visit>
HWY_INLINE void for_each_vector(std::size_t count, Visit visit) {
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    visit(i, [i](const auto *array, auto fill)
                 HWY_ATTR { return hn::LoadU(hn::Rebind<decltype(fill), Tag>(), array + i); });
  }
  if (i == count) return;
  visit(i, [i, left = count - i](const auto *array, auto fill) HWY_ATTR {
    const hn::Rebind<decltype(fill), Tag> tag;
#if HWY_MEM_OPS_MIGHT_FAULT
    std::array<decltype(fill), kLanes> padded{};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      padded[lane] = lane < left ? array[i + lane] : fill;
    }
    return hn::LoadU(tag, padded.data());
#else
    const auto inside = hn::FirstN(tag, left);
    return hn::IfThenElse(inside, hn::MaskedLoad(inside, tag, array + i), hn::Set(tag, fill));
#endif
  });
}

// exp(exponent) to four digits, for exponents up to 0. Shares only steer prices, and every price
// gives a valid bound, so that is enough.
HWY_INLINE Vector rough_exp(Vector exponent) {
  constexpr double kLn2 = 0.6931471805599453;
  const Vector bias = all(0x1.8p52 + 1023);  // leaves a double's exponent field in the low bits
  exponent = hn::Max(exponent, all(-100));
  const Vector biased = hn::MulAdd(exponent, all(1 / kLn2), bias);
  const Vector rest = hn::NegMulAdd(hn::Sub(biased, bias), all(kLn2), exponent);
  Vector series = hn::MulAdd(rest, all(1.0 / 24), all(1.0 / 6));
  series = hn::MulAdd(series, rest, all(0.5));
  series = hn::MulAdd(series, rest, all(1));
  series = hn::MulAdd(series, rest, all(1));
  return hn::Mul(series, hn::BitCast(kTag, hn::ShiftLeft<52>(hn::BitCast(kIndexTag, biased))));
}

// What a client adds to a site's load.
HWY_INLINE Vector payment(Vector weight, Vector price, Vector distance, Grain grain) {
  const Vector amount = hn::Mul(weight, positive(hn::Sub(price, distance)));
  return hn::Sub(hn::Add(amount, all(grain.lift())), all(grain.lift()));
}

double load(const Clients &clients, const double *row, Grain grain) {
  Vector total = all(0);
  for_each_vector(clients.count, [&](std::size_t /*i*/, auto fetch) HWY_ATTR {
    total = hn::Add(total, payment(fetch(clients.weights, 0.0), fetch(clients.prices, 0.0),
                                   fetch(row, 0.0), grain));
  });
  return sum_of(total);
}

std::size_t within(const double *row, std::size_t count, double radius, std::int64_t *indexes,
                   double *distances) {
  std::size_t kept = 0;
  for_each_vector(count, [&, row, radius, indexes, distances](std::size_t i, auto fetch) HWY_ATTR {
    const Vector values = fetch(row, kInfinity);
    const Selection inside = select(hn::Lt(values, all(radius)));
    inside.store(values, distances + kept);
    inside.store_indexes(i, indexes + kept);
    kept += inside.count;
  });
  return kept;
}

void shift(const Offers &given, double weight, double from, double to, Grain grain, double *loads) {
  const Offers offers = given;
  for_each_vector(offers.count, [&](std::size_t i, auto fetch) HWY_ATTR {
    const Vector distance = fetch(offers.distances, kInfinity);
    const Vector change = hn::Sub(payment(all(weight), all(to), distance, grain),
                                  payment(all(weight), all(from), distance, grain));
    if (i + kLanes <= offers.count) {
      const auto where = hn::LoadU(kIndexTag, offers.sites + i);
      hn::ScatterIndex(hn::Add(hn::GatherIndex(kTag, loads, where), change), kTag, loads, where);
      return;
    }
    std::array<double, kLanes> changes{};
    hn::StoreU(change, kTag, changes.data());
    for (std::size_t n = i; n < offers.count; ++n) loads[offers.sites[n]] += changes[n - i];
  });
}

// Writes how much load each site could take from this client before its share reached 1, and
// returns the lowest price at which one of them would get there.
HWY_INLINE double find_room(const Offers offers, const Sites sites, const Bid bid, double *rooms) {
  Vector lowest = all(bid.ceiling);
  for_each_vector(offers.count, [&](std::size_t i, auto fetch) HWY_ATTR {
    const auto where = fetch(offers.sites, std::int64_t{0});
    const Vector distance = fetch(offers.distances, kInfinity);
    const Vector surplus = hn::Sub(hn::GatherIndex(kTag, sites.loads, where),
                                   hn::GatherIndex(kTag, sites.fees, where));
    const Vector room = hn::MulAdd(all(bid.weight), positive(hn::Sub(all(bid.price), distance)),
                                   hn::Sub(all(bid.level), surplus));
    hn::StoreU(room, kTag, rooms + i);
    lowest = hn::Min(lowest, hn::MulAdd(positive(room), all(1 / bid.weight), distance));
  });
  return hn::GetLane(hn::MinOfLanes(kTag, lowest));
}

// Turns rooms into the shares at this price, keeps those that matter, and returns their number.
HWY_INLINE std::size_t find_shares(const Offers offers, const Bid bid, double price, double *shares,
                                   double *distances) {
  constexpr double kNegligible = -12;
  std::size_t kept = 0;
  for_each_vector(offers.count, [&](std::size_t i, auto fetch) HWY_ATTR {
    const Vector distance = fetch(offers.distances, kInfinity);
    const Vector margin = hn::Sub(all(price), distance);
    const Vector exponent = hn::Mul(
        hn::MulSub(all(bid.weight), margin, hn::LoadU(kTag, shares + i)), all(1 / bid.softness));
    const Selection matters =
        select(hn::And(hn::Gt(margin, all(0)), hn::Gt(exponent, all(kNegligible))));
    matters.store(hn::Min(exponent, all(0)), shares + kept);
    matters.store(distance, distances + kept);
    kept += matters.count;
  });
  hn::StoreU(all(0), kTag, shares + kept);
  hn::StoreU(all(kInfinity), kTag, distances + kept);
  for (std::size_t i = 0; i < kept; i += kLanes) {
    hn::StoreU(rough_exp(hn::LoadU(kTag, shares + i)), kTag, shares + i);
  }
  return kept;
}

double best_price(const Offers &offers, const Sites &sites, const Bid &bid, double *shares,
                  double *distances) {
  const double top = find_room(offers, sites, bid, shares);
  const std::size_t count = find_shares(offers, bid, top, shares, distances);
  const auto shares_within = [=](double radius) HWY_ATTR {
    Vector total = all(0);
    for (std::size_t i = 0; i < count; i += kLanes) {
      const auto inside = hn::Lt(hn::LoadU(kTag, distances + i), all(radius));
      total = hn::Add(total, hn::IfThenElseZero(inside, hn::LoadU(kTag, shares + i)));
    }
    return sum_of(total);
  };
  const double at_top = shares_within(top);
  if (at_top <= 1) return top;

  // Below the top, sites drop out, and the shares of the others shrink e-fold with each `reach`.
  const double reach = bid.softness / bid.weight;
  const double tolerance = std::min(bid.tolerance * top, reach / 32);
  double low = std::max(0.0, top - reach * std::log(at_top));
  double high = top;
  constexpr int kMostHalvings = 40;
  for (int halving = 0; halving < kMostHalvings && high - low > tolerance; ++halving) {
    const double middle = (low + high) / 2;
    const double shrinkage = hn::GetLane(rough_exp(all((middle - top) / reach)));
    const bool too_high = shares_within(middle) * shrinkage > 1;
    high = too_high ? middle : high;
    low = too_high ? low : middle;
  }
  return low;
}

Excess excess(const Sites &sites, double threshold) {
  Vector total = all(0);
  Vector top = all(-kInfinity);
  for_each_vector(sites.count, [&](std::size_t /*i*/, auto fetch) HWY_ATTR {
    const Vector surplus = hn::Sub(fetch(sites.loads, 0.0), fetch(sites.fees, kInfinity));
    total = hn::Add(total, positive(hn::Sub(surplus, all(threshold))));
    top = hn::Max(top, surplus);
  });
  return {sum_of(total), hn::GetLane(hn::MaxOfLanes(kTag, top))};
}

double shares(const Sites &sites, double level, double softness) {
  Vector total = all(0);
  for_each_vector(sites.count, [&](std::size_t /*i*/, auto fetch) HWY_ATTR {
    const Vector surplus = hn::Sub(fetch(sites.loads, 0.0), fetch(sites.fees, kInfinity));
    total = hn::Add(total, rough_exp(hn::Mul(hn::Sub(surplus, all(level)), all(1 / softness))));
  });
  return sum_of(total);
}

double saving(const Served &given, double *row) {
  const Served service = given;
  Vector total = all(0);
  for_each_vector(service.count, [&](std::size_t i, auto fetch) HWY_ATTR {
    const Vector weight = fetch(service.weights, 0.0);
    const Vector first = fetch(service.first, 0.0);
    const Vector distance = fetch(static_cast<const double *>(row), 0.0);
    const Vector fallback = hn::Min(distance, fetch(service.second, 0.0));
    total = hn::MulAdd(weight, positive(hn::Sub(first, distance)), total);
    hn::StoreU(hn::Mul(weight, positive(hn::Sub(fallback, first))), kTag, row + i);
  });
  return sum_of(total);
}

[[maybe_unused]] constexpr SumKernels kTable = {load,   within, shift, best_price,
                                                excess, shares, saving};

}  // namespace
}  // namespace dc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const dc::SumKernels &dc::sum_kernels(Target target) { return DC_CHOOSE(target, kTable); }
#endif
