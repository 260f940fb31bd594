#include "kmedian/bound/prices.hpp"

#include <algorithm>
#include <cmath>

namespace dc {
namespace {

// The total stays between 2^38 and 2^50 grains, and starts from 2^45 when the grain changes.
constexpr double kFewestGrains = 0x1p38;
constexpr double kMostGrains = 0x1p50;
constexpr int kGrainDigits = 45;
constexpr int kFinestExponent = -1020;
constexpr int kCoarsestExponent = 968;

// With these limits on w v and on w, no sum or quotient overflows.
constexpr double kLargestPayment = 1e290;
constexpr double kLightestWeight = 1e-290;

// A price seldom rises by more than this at once, so farther sites are at first left out.
constexpr double kUsualRise = 1.2;

void fit(Row &row, std::size_t count) {
  if (row.size() < count + 2 * kBlock) row.resize(2 * (count + kBlock));
}

}  // namespace

Prices::Prices(const Space &space, const Solution &solution)
    : instance_(space, solution),
      prices_(space.journal),
      grain_exponent_(space.journal, kFinestExponent),
      pinned_(space.metric) {}

double Prices::pinned_surplus() const {
  const Solution &solution = instance_.solution();
  double surplus = 0;
  for (Index center = 0; pins() > 0 && center < solution.size(); ++center) {
    if (!solution[center].pinned) continue;
    surplus += loads_[instance_.site_of(solution[center])] - solution[center].opening_cost;
  }
  return surplus;
}

void Prices::enter(Index point, double weight, const Smoothing &smoothing) {
  const Index known = instance_.find(instance_.space().points[point].key);
  if (known != kNone) return weight > 0 ? instance_.set_weight(known, weight) : void();
  const Index client = instance_.size();
  const double usual = total_ > 0 ? total_ / instance_.total_weight() : 0;
  instance_.add(point, weight);
  prices_.push_back(0);
  if (instance_.members_are_sites()) append_site(client);
  if (smoothing.softness == 0 || weight < kLightestWeight) return;

  // Where distances are symmetric, the new site's row serves for the new client too.
  const bool same_row = instance_.members_are_sites() && instance_.space().metric.built_in();
  const double radius = std::max(usual, instance_.distance(client));
  if (!same_row || total_ == 0) {
    instance_.sites().row(as_point(instance_.clients().read(client, scratch_)), row_);
  }
  bid(client, radius, smoothing, [&](double reach) {
    const std::size_t room = whole_blocks(loads_.size()) + kBlock;
    if (near_.indexes.size() < room) near_.indexes.resize(room);
    if (near_.distances.size() < room) near_.distances.resize(room);
    near_.count = static_cast<Index>(kernels_.within(row_.data(), loads_.size(), reach,
                                                     near_.indexes.data(), near_.distances.data()));
  });
}

void Prices::leave(Index member) {
  if (prices_[member] > 0) {
    find_offers(member, prices_[member]);
    set_price(member, 0);
  }
  const bool open =
      instance_.members_are_sites() && instance_.solution().find(instance_.key_of(member)) != kNone;
  open ? instance_.depart(member) : remove(member);
}

void Prices::site_added(Index site) { append_site(site); }

void Prices::site_leaving(Index site) {
  swap_remove(loads_, site);
  swap_remove(fees_, site);
}

void Prices::reprice(Index client, const Smoothing &smoothing) {
  if (smoothing.softness == 0 || instance_.weights()[client] < kLightestWeight) return;
  const double guess = prices_[client] > 0 ? prices_[client] : instance_.distance(client);
  bid(client, guess, smoothing, [&](double reach) { find_offers(client, reach); });
}

// gather(reach) lists the sites nearer than that in near_.
template <class Gather>
void Prices::bid(Index client, double guess, const Smoothing &smoothing, Gather gather) {
  const double highest = ceiling(client);
  const double present = prices_[client];
  fit(shares_, loads_.size());
  fit(share_distances_, loads_.size());
  double price = 0;
  for (const double reach : {kUsualRise * guess, kInfinity}) {
    if (reach == 0) continue;
    gather(std::max(std::min(reach, highest), present));
    const Bid bid{instance_.weights()[client], present,
                  std::min(reach, highest),    smoothing.level,
                  smoothing.softness,          smoothing.tolerance};
    price = kernels_.best_price(offers(), sites(), bid, shares_.data(), share_distances_.data());
    if (price < reach) break;
  }
  if (price >= 0 && price <= highest) set_price(client, price);
}

// No client gains by offering more than its distance to a site that must be open anyway.
double Prices::ceiling(Index client) {
  const double largest = kLargestPayment / std::max(instance_.weights()[client], 1.0);
  if (pins() == 0) return largest;
  const Index pin = pinned_.nearest(as_point(instance_.clients().read(client, scratch_)), shares_);
  return std::min(largest, shares_[pin]);
}

// near_ must hold the sites nearer than the old price or the new one.
void Prices::set_price(Index client, double price) {
  const double weight = instance_.weights()[client];
  const double before = std::exchange(prices_.edit(client), price);
  if (total_ + weight * (price - before) >= kMostGrains * grain_) return choose_grain();
  const Grain grain(grain_);
  total_ += grain.round(weight * price) - grain.round(weight * before);
  kernels_.shift(offers(), weight, before, price, grain, loads_.data());
}

void Prices::find_offers(Index client, double radius) {
  instance_.sites().near(as_point(instance_.clients().read(client, scratch_)), radius, near_);
}

Offers Prices::offers() const {
  return {near_.indexes.data(), near_.distances.data(), near_.count};
}

// Leaves the site's row in row_, unless all prices are 0.
void Prices::append_site(Index site) {
  double load = 0;
  if (total_ > 0) {
    instance_.clients().row(as_site(instance_.sites().read(site, scratch_)), row_);
    const Clients clients{instance_.weights().data(), prices_.data(), instance_.size()};
    load = kernels_.load(clients, row_.data(), Grain(grain_));
  }
  loads_.push_back(load);
  fees_.push_back(instance_.opening_cost(site));
}

// Its price must be 0.
void Prices::remove(Index member) {
  instance_.remove(member);
  prices_.swap_remove(member);
  if (instance_.members_are_sites()) site_leaving(member);
}

bool Prices::follow_centers() {
  const Solution &solution = instance_.solution();
  if (centers_seen_ == solution.version()) return false;
  for (Index member = instance_.size(); member-- > 0;) {
    if (instance_.departed(member) && solution.find(instance_.key_of(member)) == kNone)
      remove(member);
  }
  instance_.follow_centers();
  read_centers();
  return true;
}

void Prices::read_centers() {
  const Solution &solution = instance_.solution();
  fees_.resize(instance_.sites().size());
  for (Index site = 0; site < count_of(fees_); ++site) fees_[site] = instance_.opening_cost(site);
  pinned_.clear();
  for (Index center = 0; center < solution.size(); ++center) {
    if (!solution[center].pinned) continue;
    pinned_.push(solution.cloud(), center);
    fees_[instance_.site_of(solution[center])] = kInfinity;
  }
  centers_seen_ = solution.version();
}

void Prices::refine_grain() {
  const bool at_finest = *grain_exponent_ == kFinestExponent;
  if (!at_finest && total_ < kFewestGrains * grain_) choose_grain();
}

void Prices::assign(const std::vector<double> &prices) {
  std::vector<double> &own = prices_.edit_all();
  for (Index client = 0; client < instance_.size(); ++client) {
    const bool pays = instance_.weights()[client] >= kLightestWeight && prices[client] > 0;
    own[client] = pays ? std::min(prices[client], ceiling(client)) : 0;
  }
  choose_grain();
}

void Prices::clear() {
  instance_.clear();
  prices_.edit_all().clear();
  const Solution &solution = instance_.solution();
  for (Index center = 0; instance_.members_are_sites() && center < solution.size(); ++center) {
    instance_.add_site(solution[center]);
    prices_.push_back(0);
  }
  read_centers();
  choose_grain();
}

double Prices::exact_total() const {
  double total = 0;
  for (Index client = 0; client < instance_.size(); ++client) {
    total += instance_.weights()[client] * prices_[client];
  }
  return total;
}

void Prices::choose_grain() {
  const double total = exact_total();
  const int exponent = total > 0 ? std::ilogb(total) - kGrainDigits : kFinestExponent;
  grain_exponent_.edit() = std::clamp(exponent, kFinestExponent, kCoarsestExponent);
  recompute_loads();
}

void Prices::recompute_loads() {
  grain_ = std::ldexp(1.0, *grain_exponent_);
  const Grain grain(grain_);
  total_ = 0;
  loads_.assign(instance_.sites().size(), 0);
  for (Index client = 0; client < instance_.size(); ++client) {
    if (prices_[client] == 0) continue;
    const double weight = instance_.weights()[client];
    find_offers(client, prices_[client]);
    total_ += grain.round(weight * prices_[client]);
    kernels_.shift(offers(), weight, 0, prices_[client], grain, loads_.data());
  }
}

void Prices::rebuild() {
  instance_.rebuild();
  read_centers();
  recompute_loads();
}

void Prices::save(Writer &out) const {
  instance_.save(out);
  for (const double price : prices_.all()) out.f64(price);
  out.f64(std::ldexp(1.0, *grain_exponent_));
}

void Prices::load(Reader &in) {
  instance_.load(in);
  for (const double weight : instance_.weights()) {
    const double price = in.amount();
    Reader::require(std::max(weight, 1.0) * price <= 2 * kLargestPayment &&
                        (price == 0 || weight >= kLightestWeight),
                    "a price is out of range");
    prices_.push_back(price);
  }
  const double grain = in.amount();
  const int exponent = grain > 0 ? std::ilogb(grain) : 0;
  Reader::require(grain == std::ldexp(1.0, exponent) && exponent >= kFinestExponent &&
                      exponent <= kCoarsestExponent && exact_total() < 1.5 * kMostGrains * grain,
                  "the grain does not suit the prices");
  grain_exponent_.edit() = exponent;
}

}  // namespace dc
