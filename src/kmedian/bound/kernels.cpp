#include "kmedian/bound/kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/math.hpp"
#include "base/types.hpp"

// Highway compiles the rest of this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kmedian/bound/kernels.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first.
#include "geometry/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dc::HWY_NAMESPACE {
namespace {

using kmedian::Bid;
using kmedian::Grain;
using kmedian::Pairs;
using kmedian::Payer;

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

HWY_INLINE Vector in_grains(Vector amount, Grain grain) {
  return hn::Sub(hn::Add(hn::Min(amount, all(grain.largest())), all(grain.lift())),
                 all(grain.lift()));
}

// Shares are summed in grains too.
HWY_INLINE Vector share_for(Vector exponent) {
  return in_grains(rough_exp(exponent), Grain(0x1p-30));
}

HWY_INLINE Vector payment(Vector weight, Vector price, Vector distance, Grain grain) {
  return in_grains(hn::Mul(weight, positive(hn::Sub(price, distance))), grain);
}

HWY_INLINE double paying_weight(Payer payer) { return payer.price > 0 ? payer.weight : 0; }

double load(const Pairs &clients, const double *weights, const double *prices, Grain grain) {
  Vector total = all(0);
  for_each_vector(clients.count, [&](std::size_t /*i*/, auto fetch) HWY_ATTR {
    const auto who = fetch(clients.others, std::int64_t{0});
    const Vector price = hn::GatherIndex(kTag, prices, who);
    const Vector weight =
        hn::IfThenElseZero(hn::Gt(price, all(0)), hn::GatherIndex(kTag, weights, who));
    total = hn::Add(total, payment(weight, price, fetch(clients.distances, kInfinity), grain));
  });
  return sum_of(total);
}

double shift(const Pairs &given, Payer from, Payer to, Grain grain, double threshold,
             double *surpluses, double *changes) {
  const Pairs offers = given;
  const Vector old_weight = all(paying_weight(from));
  const Vector new_weight = all(paying_weight(to));
  for_each_vector(offers.count, [&](std::size_t i, auto fetch) HWY_ATTR {
    const Vector distance = fetch(offers.distances, kInfinity);
    hn::StoreU(hn::Sub(payment(new_weight, all(to.price), distance, grain),
                       payment(old_weight, all(from.price), distance, grain)),
               kTag, changes + i);
  });
  double growth = 0;
  for (std::size_t n = 0; n < offers.count; ++n) {
    const double before = surpluses[offers.others[n]];
    const double after = surpluses[offers.others[n]] = before + changes[n];
    if (std::max(before, after) > threshold) {
      growth += std::max(after, threshold) - std::max(before, threshold);
    }
  }
  return growth;
}

// Writes how much load each slot could take from this client before its share reached 1, and
// returns the lowest price at which one of them would get there.
HWY_INLINE double find_room(const Pairs offers, const double *surpluses, const Bid bid,
                            double *rooms) {
  for (std::size_t n = 0; n < offers.count; ++n) rooms[n] = surpluses[offers.others[n]];
  const Vector paying = all(paying_weight(bid.present));
  const Vector lightness = all(1 / bid.weight);
  Vector lowest = all(bid.ceiling);
  for_each_vector(offers.count, [&](std::size_t i, auto fetch) HWY_ATTR {
    const Vector distance = fetch(offers.distances, kInfinity);
    const Vector surplus = fetch(static_cast<const double *>(rooms), 0.0);
    const Vector room = hn::MulAdd(paying, positive(hn::Sub(all(bid.present.price), distance)),
                                   hn::Sub(all(bid.level), surplus));
    hn::StoreU(room, kTag, rooms + i);
    lowest = hn::Min(lowest, hn::MulAdd(positive(room), lightness, distance));
  });
  return hn::GetLane(hn::MinOfLanes(kTag, lowest));
}

// Turns rooms into the shares at this price, keeps those that matter, and returns their number.
HWY_INLINE std::size_t find_shares(const Pairs offers, const Bid bid, double price, double *shares,
                                   double *distances) {
  constexpr double kNegligible = -12;
  const Vector sharpness = all(1 / bid.smoothing);
  std::size_t kept = 0;
  for_each_vector(offers.count, [&](std::size_t i, auto fetch) HWY_ATTR {
    const Vector distance = fetch(offers.distances, kInfinity);
    const Vector margin = hn::Sub(all(price), distance);
    const Vector exponent =
        hn::Mul(hn::MulSub(all(bid.weight), margin, hn::LoadU(kTag, shares + i)), sharpness);
    const Selection matters =
        select(hn::And(hn::Gt(margin, all(0)), hn::Gt(exponent, all(kNegligible))));
    matters.store(hn::Min(exponent, all(0)), shares + kept);
    matters.store(distance, distances + kept);
    kept += matters.count;
  });
  hn::StoreU(all(0), kTag, shares + kept);
  hn::StoreU(all(kInfinity), kTag, distances + kept);
  for (std::size_t i = 0; i < kept; i += kLanes) {
    hn::StoreU(share_for(hn::LoadU(kTag, shares + i)), kTag, shares + i);
  }
  return kept;
}

// The sum of the shares grows with the price, by jumps where a slot joins and smoothly between
// them. Each round narrows the interval to one of kProbes + 1 parts, in one pass over the slots.
double best_price(const Pairs &offers, const double *surpluses, const Bid &bid, double *shares,
                  double *distances) {
  const double top = find_room(offers, surpluses, bid, shares);
  if (!(top > 0)) return 0;
  const std::size_t count = find_shares(offers, bid, top, shares, distances);
  Vector total = all(0);
  Vector farthest = all(0);
  for (std::size_t i = 0; i < count; i += kLanes) {
    const Vector distance = hn::LoadU(kTag, distances + i);
    const auto inside = hn::Lt(distance, all(top));
    total = hn::Add(total, hn::IfThenElseZero(inside, hn::LoadU(kTag, shares + i)));
    farthest = hn::Max(farthest, hn::IfThenElseZero(inside, distance));
  }
  const double at_top = sum_of(total);
  if (at_top <= 1) return top;

  // Below the top, slots drop out, and the shares of the others shrink e-fold with each `step`.
  const double step = bid.smoothing / bid.weight;
  double low = std::max(0.0, top - step * math::log(at_top));
  double high = hn::GetLane(hn::MaxOfLanes(kTag, farthest));
  const double tolerance = std::min(bid.tolerance * top, step / 32);
  constexpr std::size_t kProbes = 4;
  constexpr int kMostRounds = 16;
  for (int round = 0; round < kMostRounds && high - low > tolerance; ++round) {
    const double part = (high - low) / (kProbes + 1);
    std::array<double, std::max(kProbes, kLanes)> shrinkages;
    for (std::size_t p = 0; p < kProbes; p += kLanes) {
      const Vector probes = hn::MulAdd(hn::Iota(kTag, p + 1.0), all(part), all(low - top));
      hn::StoreU(rough_exp(hn::Min(hn::Div(probes, all(step)), all(0))), kTag, &shrinkages[p]);
    }
    Vector within[kProbes];
    for (Vector &sum : within) sum = all(0);
    for (std::size_t i = 0; i < count; i += kLanes) {
      const Vector distance = hn::LoadU(kTag, distances + i);
      const Vector share = hn::LoadU(kTag, shares + i);
      for (std::size_t p = 0; p < kProbes; ++p) {
        const auto inside = hn::Lt(distance, all(low + (p + 1.0) * part));
        within[p] = hn::Add(within[p], hn::IfThenElseZero(inside, share));
      }
    }
    int low_enough = 0;
    for (std::size_t p = 0; p < kProbes; ++p) {
      low_enough += sum_of(within[p]) * shrinkages[p] <= 1 ? 1 : 0;
    }
    low += low_enough * part;
    high = low + part;
  }
  return low;
}

double excess(const double *surpluses, std::size_t count, double threshold) {
  Vector total = all(0);
  for_each_vector(count, [&](std::size_t /*i*/, auto fetch) HWY_ATTR {
    total = hn::Add(total, positive(hn::Sub(fetch(surpluses, -kInfinity), all(threshold))));
  });
  return sum_of(total);
}

double top(const double *surpluses, std::size_t count) {
  Vector largest = all(-kInfinity);
  for_each_vector(count, [&](std::size_t /*i*/, auto fetch) HWY_ATTR {
    largest = hn::Max(largest, fetch(surpluses, -kInfinity));
  });
  return hn::GetLane(hn::MaxOfLanes(kTag, largest));
}

double shares(const double *surpluses, std::size_t count, double level, double smoothing) {
  const Vector sharpness = all(1 / smoothing);
  Vector total = all(0);
  for_each_vector(count, [&](std::size_t /*i*/, auto fetch) HWY_ATTR {
    const Vector lead = hn::Sub(fetch(surpluses, -kInfinity), all(level));
    total = hn::Add(total, share_for(hn::Mul(lead, sharpness)));
  });
  return sum_of(total);
}

std::size_t at_least(const double *surpluses, std::size_t count, double floor, double *out) {
  std::size_t kept = 0;
  const Vector least = all(std::max(floor, std::numeric_limits<double>::lowest()));
  for_each_vector(count, [&](std::size_t /*i*/, auto fetch) HWY_ATTR {
    const Vector values = fetch(surpluses, -kInfinity);
    const Selection high = select(hn::Ge(values, least));
    high.store(values, out + kept);
    kept += high.count;
  });
  return kept;
}

[[maybe_unused]] constexpr kmedian::PriceKernels kTable = {load, shift,  best_price, excess,
                                                           top,  shares, at_least};

}  // namespace
}  // namespace dc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const dc::kmedian::PriceKernels &dc::kmedian::price_kernels(Target target) {
  return DC_CHOOSE(target, kTable);
}
#endif
