#include "kmedian/bound/prices.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/testing.hpp"
#include "kmedian/coreset.hpp"

namespace dc::kmedian {
namespace {

// The larger of the total and the expected cost stays between 2^38 and 2^50 grains, and starts from
// 2^45 when the grain changes.
constexpr double kFewestGrains = 0x1p38;
constexpr double kMostGrains = 0x1p50;
constexpr int kGrainDigits = 45;
constexpr int kFinestExponent = -1020;
constexpr int kCoarsestExponent = 968;

// With this limit on w, and kLargestCost on w v, no sum or quotient overflows.
constexpr double kLightestWeight = 1e-290;

struct BidParams {
  // A price seldom rises by more than this at once, so farther slots are at first left out.
  static constexpr double kUsualRise = 1.06;
  // If it does, the search widens by this factor, and by its square after a vain try.
  static constexpr double kWidening = 1.3;
};

Pairs pairs_of(const Neighbors &list) {
  return {list.indexes.data(), list.distances.data(), list.count};
}

double *room_for(Row &row, std::size_t count) {
  if (row.size() < count + 2 * kBlock) row.resize(2 * (count + kBlock));
  return row.data();
}

}  // namespace

Prices::Prices(const Space &space, const Solution &solution)
    : space_(space),
      instance_(space, solution),
      slots_(instance_),
      prices_(space.journal),
      grain_exponent_(space.journal, kFinestExponent),
      pinned_(space.metric) {}

double Prices::excess(double threshold) {
  if (threshold != threshold_ || !(excess_ <= grain_.largest())) {
    threshold_ = threshold;
    excess_ = kernels_.excess(surpluses_.data(), surpluses_.size(), threshold);
  }
  return excess_ <= grain_.largest() ? excess_ : kInfinity;
}

// ---- Changes of the input -----------------------------------------------------------------------

void Prices::begin_step(bool large) {
  beyond_patching_ = false;
  deferred_ |= large;
}

void Prices::enter(Index point, double weight, const Steering &steering) {
  if (instance_.member_of(point) != kNone) return;
  const Index client = instance_.size();
  const bool bids = !deferred_ && steering.smoothing > 0 && weight >= kLightestWeight;
  const double reach = append_client(point, weight, bids ? &steering : nullptr);
  if (bids) bid_from(client, weight, reach, slots_.symmetric(), steering);
}

// Returns how far its bid should look, if it is to make one. Where distances are symmetric, near_
// then holds those offers, since one query serves the new site and the new client.
double Prices::append_client(Index point, double weight, const Steering *bid) {
  const Meter::Uninterrupted until_slots_agree(space_.meter);
  const Index client = instance_.size();
  instance_.add(point, weight);
  if (deferred_) {
    const Index left = left_.find(space_.points[point].id);
    const bool kept = left != kNone && leavers_[left].weight == weight &&
                      weight * slots_.boxes().deepest() < kMostGrains / 8 * grain_.size();
    prices_.push_back(kept ? std::min(leavers_[left].price, ceiling(client)) : 0);
    return 0;
  }
  // A patch would ask the callback about a point that was never live.
  beyond_patching_ |= space_.options.metric == DC_CALLBACK;
  prices_.push_back(0);
  const double reach = bid != nullptr ? BidParams::kUsualRise * first_guess(client, *bid) : 0;
  const double first = std::min(reach, space_.metric.cap());
  slots_.client_added(client);
  if (instance_.members_are_sites()) append_slot(client, slots_.symmetric() ? first : 0);
  if (bid != nullptr && slots_.symmetric()) {
    near_.filter([first](Index, double d) { return d < first; });
  }
  return reach;
}

bool Prices::point_leaving(Index point) {
  const Index member = instance_.member_of(point);
  if (member != kNone) {
    if (deferred_ && prices_[member] > 0) {
      left_.insert(space_.points[point].id, count_of(leavers_));
      leavers_.push_back({instance_.weights()[member], prices_[member]});
    }
    lower_price(member, 0);
    const bool open = instance_.members_are_sites() &&
                      instance_.solution().find(space_.points[point].key) != kNone;
    if (open) instance_.depart(member);
    if (!open) remove(member);
  }
  instance_.point_leaving(point);
  return member != kNone;
}

void Prices::site_added() {
  beyond_patching_ |= !deferred_;
  if (!deferred_) append_slot(instance_.site_count() - 1, 0);
}

void Prices::site_leaving(Index site) {
  beyond_patching_ |= !deferred_;
  if (!deferred_) remove_slot(site);
}

// Its price must be 0.
void Prices::remove(Index member) {
  if (!deferred_) drop_member(member);
  if (keeps_highest()) {
    highest_.set(member, prices_[prices_.size() - 1]);
    highest_.set(prices_.size() - 1, 0);
  }
  instance_.remove(member);
  prices_.swap_remove(member);
}

void Prices::drop_member(Index member) {
  if (instance_.members_are_sites()) remove_slot(member);
  slots_.client_leaving(member);
}

// If the site gets a slot, near_ then holds its clients, and all others within the radius.
void Prices::append_slot(Index site, double radius) {
  slots_.site_added(site);
  if (slots_.slot_of(site) == kNone) return;
  near_.count = 0;
  if (total_ > 0 || radius > 0) slots_.find_clients(site, radius, near_);
  surpluses_.push_back(surplus_for(count_of(surpluses_), near_));
  if (excess_ <= grain_.largest()) excess_ += std::max(surpluses_.back() - threshold_, 0.0);
}

void Prices::remove_slot(Index site) {
  const Index slot = slots_.slot_of(site);
  slots_.site_leaving(site);
  if (slot == kNone) return;
  if (excess_ <= grain_.largest()) excess_ -= std::max(surpluses_[slot] - threshold_, 0.0);
  swap_remove(surpluses_, slot);
}

void Prices::clear() {
  deferred_ = beyond_patching_ = true;
  instance_.clear();
  prices_.edit_all().clear();
}

bool Prices::catch_up() {
  const bool moved = centers_seen_ != instance_.solution().version();
  if (!moved && !deferred_) return false;
  beyond_patching_ = true;
  for (Index member = 0; (member = instance_.abandoned()) != kNone;) remove(member);
  add_missing_centers();
  centers_seen_ = instance_.solution().version();
  if (std::exchange(deferred_, false)) {
    left_ = {};
    leavers_ = {};
    slots_.rebuild(prices_.all());
    follow_all_prices();
  }
  respect_pins();
  return true;
}

void Prices::add_missing_centers() {
  const Solution &solution = instance_.solution();
  for (Index center = 0; center < solution.size(); ++center) {
    if (instance_.site_of(solution[center]) != kNone) continue;
    instance_.add_site(solution[center]);
    prices_.push_back(0);
    if (deferred_) continue;
    slots_.client_added(instance_.size() - 1);
    append_slot(instance_.size() - 1, 0);
  }
}

void Prices::read_pins() {
  const Solution &solution = instance_.solution();
  if (solution.pins() == 0 && pinned_keys_.empty()) return;
  beyond_patching_ = true;
  Cloud cloud(space_.metric);
  pinned_keys_.clear();
  pinned_opening_cost_ = 0;
  for (Index center = 0; center < solution.size(); ++center) {
    if (!solution[center].pinned) continue;
    pinned_keys_.push_back(solution[center].key);
    pinned_opening_cost_ += solution[center].opening_cost;
    cloud.push(solution.cloud(), center);
  }
  pinned_.assign(cloud);
}

void Prices::respect_pins() {
  const std::vector<Key> before = pinned_keys_;
  read_pins();
  Neighbors clients;
  for (Index pin = 0; pin < count_of(pinned_keys_); ++pin) {
    if (std::binary_search(before.begin(), before.end(), pinned_keys_[pin])) continue;
    slots_.clients().reaching(as_site(pinned_.read(pin, scratch_)), 0, clients);
    for (Index n = 0; n < clients.count; ++n) lower_price(clients.index(n), clients.distances[n]);
  }
}

// ---- Bids ---------------------------------------------------------------------------------------

void Prices::bid(Index client, double weight, double guess, const Steering &steering) {
  if (steering.smoothing == 0 || weight < kLightestWeight) {
    if (weight == instance_.weights()[client]) return;
    lower_price(client, 0);
    return instance_.set_weight(client, weight);
  }
  if (prices_[client] > 0) guess = prices_[client];
  if (!(guess > 0)) guess = first_guess(client, steering);
  bid_from(client, weight, BidParams::kUsualRise * guess, false, steering);
}

// A price is seldom below the distance to the nearest center, and close to that of a neighbour.
double Prices::first_guess(Index client, const Steering &steering) {
  double guess = total_ > 0 ? total_ / instance_.total_weight() : 0;
  if (has_local_queries(space_.metric)) {
    const Probe from = as_point(instance_.client_at(client, scratch_));
    slots_.clients().nearest(from, client < slots_.clients().size() ? 2 : 1, nearest_);
    double near = 0;
    for (Index n = 0; n < nearest_.count; ++n) {
      near = std::max(near, prices_[nearest_.index(n)] + nearest_.distances[n]);
    }
    if (near > 0) guess = near;
  } else if (instance_.solution().size() > 0) {
    guess = std::max(guess, instance_.solution().distance(instance_.point_of(client)));
  }
  return guess > 0 ? guess : steering.smoothing / instance_.total_weight() + kLightestWeight;
}

// `found` says that near_ holds the offers within `reach` already, or within the penalty.
void Prices::bid_from(Index client, double weight, double reach, bool found,
                      const Steering &steering) {
  const double highest = std::min(ceiling(client), kLargestCost / std::max(weight, 1.0));
  const Payer present{instance_.weights()[client], prices_[client]};
  double widening = BidParams::kWidening;
  for (Index offers = kNone;; found = false) {
    reach = std::min(reach, highest);
    if (!found) slots_.find_offers(client, std::max(reach, present.price), near_);
    if (near_.count == surpluses_.size()) reach = highest;
    const Bid bid{present, weight, reach, steering.level, steering.smoothing, steering.tolerance};
    const double price =
        kernels_.best_price(pairs_of(near_), surpluses_.data(), bid, room_for(shares_, near_.count),
                            room_for(share_distances_, near_.count));
    if (price < reach || reach == highest) return set_payer(client, {weight, price});
    if (std::exchange(offers, near_.count) == near_.count) widening *= widening;
    reach *= widening;
  }
}

// No client gains by offering more than it would pay anyway.
double Prices::ceiling(Index client) {
  if (pinned_.size() == 0) return space_.metric.cap();
  pinned_.nearest(as_point(instance_.client_at(client, scratch_)), 1, nearest_);
  return nearest_.distances[0];
}

void Prices::lower_price(Index client, double price) {
  if (price >= prices_[client]) return;
  if (deferred_) {
    prices_.edit(client) = price;
    return;
  }
  slots_.find_offers(client, prices_[client], near_);
  set_payer(client, {instance_.weights()[client], price});
}

// near_ must hold the slots nearer than the old price or the new one.
void Prices::set_payer(Index client, Payer payer) {
  const Payer before{instance_.weights()[client], prices_[client]};
  if (payer.weight != before.weight) instance_.set_weight(client, payer.weight);
  prices_.edit(client) = payer.price;
  slots_.set_price(client, payer.price);
  if (keeps_highest()) highest_.set(client, payer.price);
  const double others = total_ - grain_.round(before.weight * before.price);
  if (others + payer.weight * payer.price >= kMostGrains * grain_.size()) return choose_grain(0);
  total_ = others + grain_.round(payer.weight * payer.price);
  const double growth = shift_loads(before, payer, threshold_);
  excess_ = excess_ <= grain_.largest() ? excess_ + growth : kInfinity;
}

// Of the slots in near_. Returns the growth of their excess over the threshold.
double Prices::shift_loads(Payer from, Payer to, double threshold) {
  return kernels_.shift(pairs_of(near_), from, to, grain_, threshold, surpluses_.data(),
                        room_for(shares_, near_.count));
}

// ---- All loads at once --------------------------------------------------------------------------

void Prices::assign(const std::vector<double> &prices) {
  beyond_patching_ = true;
  std::vector<double> &own = prices_.edit_all();
  for (Index client = 0; client < instance_.size(); ++client) {
    const double weight = instance_.weights()[client];
    space_.meter.tick(client);
    const bool pays = weight >= kLightestWeight && prices[client] > 0;
    own[client] =
        pays ? std::min({prices[client], ceiling(client), kLargestCost / std::max(weight, 1.0)})
             : 0;
    slots_.set_price(client, own[client]);
  }
  follow_all_prices();
}

void Prices::follow_all_prices() {
  if (exact_total() >= std::ldexp(kMostGrains, *grain_exponent_)) return choose_grain(0);
  find_all_loads();
}

void Prices::reset(const std::vector<double> &weights) {
  beyond_patching_ = true;
  for (Index client = 0; client < instance_.size(); ++client) {
    space_.meter.tick(client);
    if (weights[client] != instance_.weights()[client]) {
      instance_.set_weight(client, weights[client]);
    }
    if (prices_[client] == 0) continue;
    prices_.edit(client) = 0;
    slots_.set_price(client, 0);
  }
  find_all_loads();
}

void Prices::fit_grain(double cost) {
  const double grains = std::max(total_, cost) / grain_.size();
  const bool too_coarse = *grain_exponent_ > kFinestExponent && grains < kFewestGrains;
  const bool too_fine = grains > kMostGrains && *grain_exponent_ < kCoarsestExponent;
  if (too_coarse || too_fine) choose_grain(cost);
}

void Prices::choose_grain(double cost) {
  const double amount = std::max(exact_total(), cost);
  const int exponent = amount > 0 ? std::ilogb(amount) - kGrainDigits : kFinestExponent;
  grain_exponent_.edit() = std::clamp(exponent, kFinestExponent, kCoarsestExponent);
  find_all_loads();
}

double Prices::exact_total() const {
  double total = 0;
  for (Index client = 0; client < instance_.size(); ++client) {
    total += instance_.weights()[client] * prices_[client];
  }
  return total;
}

// The opening cost is rounded down.
double Prices::surplus_for(Index slot, const Neighbors &clients) const {
  const double cost = slots_.opening_cost(slot);
  const double rounded = grain_.round(cost);
  return kernels_.load(pairs_of(clients), instance_.weights().data(), prices_.data(), grain_) -
         (rounded > cost ? rounded - grain_.size() : rounded);
}

void Prices::find_all_loads() {
  beyond_patching_ = true;
  grain_ = Grain(std::ldexp(1.0, *grain_exponent_));
  total_ = 0;
  excess_ = kInfinity;
  near_.count = 0;
  if (keeps_highest()) highest_.assign(prices_.size(), [this](Index n) { return prices_[n]; });
  surpluses_.assign(slots_.size(), 0);
  for (Index slot = 0; space_.pays_to_open() && slot < slots_.size(); ++slot) {
    surpluses_[slot] = surplus_for(slot, near_);
  }
  for (Index client = 0; client < instance_.size(); ++client) {
    const Payer payer{instance_.weights()[client], prices_[client]};
    if (payer.price == 0) continue;
    slots_.find_offers(client, payer.price, near_);
    total_ += grain_.round(payer.weight * payer.price);
    shift_loads({}, payer, kInfinity);
  }
}

void Prices::regroup(Grouping grouping) {
  beyond_patching_ = true;
  slots_.regroup(std::move(grouping));
  find_all_loads();
}

// The slots that stay keep their order and their surpluses.
void Prices::drop_empty_boxes() {
  const Index each = slots_.boxes().corners_of_each();
  const std::vector<Index> dropped = [this] {
    const Meter::Uninterrupted whole(space_.meter);
    return slots_.drop_empty_boxes();
  }();
  if (dropped.empty()) return;
  beyond_patching_ = true;
  if (slots_.boxes().all().empty()) return find_all_loads();  // the slots are the sites again
  for (const Index box : dropped) {
    surpluses_.erase(surpluses_.begin() + box * each, surpluses_.begin() + (box + 1) * each);
  }
  excess_ = kInfinity;
}

// ---- Snapshots ----------------------------------------------------------------------------------

void Prices::reserve(Index points) {
  instance_.reserve(points);
  slots_.reserve(points);
  prices_.reserve(points);
  if (keeps_highest()) highest_.reserve(points);
}

void Prices::rebuild() {
  const std::optional<std::vector<Change>> cancelled = std::exchange(cancelled_, std::nullopt);
  deferred_ = false;
  left_ = {};
  leavers_ = {};
  instance_.rebuild();
  centers_seen_ = instance_.solution().version();
  if (cancelled) return patch(*cancelled);
  slots_.rebuild(prices_.all());
  pinned_keys_.assign(1, 0);
  read_pins();
  find_all_loads();
}

// Finding the loads again leaves a sound cache as it was.
void Prices::check() {
  DC_INVARIANT(!deferred_ && centers_seen_ == instance_.solution().version());
  instance_.check();
  slots_.check(prices_.all());
  // Only a threshold in whole grains is ever asked about, and the last may be of a finer grain.
  const auto caches = [this, threshold = grain_.round(threshold_)] {
    return std::tuple(total_, highest(), surpluses_, excess(threshold), pinned_keys_,
                      pinned_opening_cost_);
  };
  const auto kept = caches();
  read_pins();
  find_all_loads();
  DC_INVARIANT(caches() == kept);
  for (Index client = 0; client < instance_.size(); ++client) {
    DC_INVARIANT(prices_[client] <= ceiling(client));
  }
}

void Prices::save(Writer &out) const {
  instance_.save(out);
  for (const double price : prices_.all()) out.f64(price);
  out.f64(std::ldexp(1.0, *grain_exponent_));
  slots_.boxes().save(out);
}

void Prices::load(Reader &in) {
  instance_.load(in);
  for (const double weight : instance_.weights()) {
    const double price = in.amount();
    Reader::require(std::max(weight, 1.0) * price <= 2 * kLargestCost &&
                        price <= space_.metric.cap() && (price == 0 || weight >= kLightestWeight),
                    "a price is above what its point can cost");
    prices_.push_back(price);
  }
  const double grain = in.amount();
  const int exponent = grain > 0 ? std::ilogb(grain) : 0;
  Reader::require(grain == std::ldexp(1.0, exponent) && exponent >= kFinestExponent &&
                      exponent <= kCoarsestExponent && exact_total() < 1.5 * kMostGrains * grain,
                  "the grain does not suit the prices");
  grain_exponent_.edit() = exponent;
  slots_.boxes().load(in);
}

void Prices::adopt() {
  clear();
  for (Index point = 0; point < space_.points.size(); ++point) {
    enter(point, space_.points[point].value, {});
  }
  add_missing_centers();
}

}  // namespace dc::kmedian
