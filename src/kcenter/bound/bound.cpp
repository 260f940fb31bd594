#include "kcenter/bound/bound.hpp"

#include <algorithm>
#include <cmath>

namespace dc {
namespace radius {
namespace {

constexpr Bound::Params kBound;
// The rest of a ratio's excess over 1 is left for net_of_rounding.
constexpr double kUsableExcess = 0.99;

double geometric_mean(double a, double b) { return std::sqrt(a) * std::sqrt(b); }

}  // namespace

Bound::Bound(const Space &space, const Solution &solution)
    : space_(space),
      solution_(solution),
      set_(space, solution),
      certificate_(space, solution),
      scan_(space, solution),
      program_(space, solution, set_, scan_),
      state_(space.journal) {}

double Bound::age() const {
  return static_cast<double>(state_->changes) / std::max<Index>(space_.points.size(), 1);
}

double Bound::spare_weight() const {
  const double free = solution_.free_centers();
  return std::max(kBound.spare_per_root * std::sqrt(free), kBound.spare_per_center * free);
}

double Bound::raise(double target) {
  if (lower() < target && target < kInfinity && space_.points.size() > 0) {
    set_.gather();
    begun_ = false;
    renew(gross_of_rounding(space_.metric, target), false);
  }
  return lower();
}

// On a sample of the sites a packing is only a candidate, which the others may weaken or undo.
// Those that do join the sample, so the next candidate is better.
void Bound::renew(double wanted, bool thoroughly) {
  const Effort &effort = thoroughly ? kBound.thorough : kBound.quick;
  if (!begun_ || thoroughly) program_.begin(certificate_.witnesses(), !thoroughly && !large_step_);
  begun_ = true;
  double probe = radius() > 0 ? effort.precision * radius() : state_->last_radius;
  if (probe == 0 || probe > wanted) probe = wanted;
  for (int scans = 1; search(probe, wanted, effort); ++scans) {
    probe = best_.radius;
    adopt(best_, std::min(wanted, probe / kBound.most_shrinkage));
    if (set_.sites().whole() || radius() >= wanted) break;
    if (radius() > 0 && (scans >= effort.scans || !thoroughly)) break;
    if (scans >= kBound.thorough.scans) break;
  }
  program_.remember_cover();
  state_.edit() = {radius() > 0 ? radius() : state_->last_radius, 0};
}

// Returns whether it found a packing that proves more than the certificate, and leaves it in best_.
bool Bound::search(double probe, double wanted, const Effort &effort) {
  const double free = solution_.free_centers();
  const double spare = spare_weight();
  const double ceiling = any_upper_bound();
  double low = radius();
  double high = kInfinity;
  for (double stride = effort.precision; low < ceiling && probe > 0; stride *= stride) {
    probe = std::min(probe, ceiling);
    // A proof that spares a move is worth having even if it will not last.
    const bool decisive = low < wanted && probe >= wanted;
    const double least = free + spare * effort.spare * (decisive ? kBound.decisive_spare : 1);
    const double ample = free + spare * (effort.spare > 0 ? kBound.ample_spare
                                         : decisive       ? 0.2
                                                          : 0);
    const double value = program_.solve(probe, least, ample, effort.rounds);
    if (value > least) {
      best_ = program_.packing();
      low = probe;
      if (value <= ample && (low >= wanted || wanted > low * effort.precision)) break;
      if (low >= wanted && effort.spare == 0) break;
    } else {
      high = probe;
    }
    const bool open = low < wanted && wanted < high;
    if (high <= low * effort.precision * 1.001 && !open) break;
    probe = high == kInfinity ? low * stride : low == 0 ? high / stride : geometric_mean(low, high);
    if (open && (wanted < probe * effort.precision))
      probe = std::max(std::min(probe, wanted), low > 0 ? wanted : 0);
  }
  return low > radius();
}

// Makes the packing the certificate, unless it proves less once it is trimmed to fit all the sites.
bool Bound::adopt(const Packing &packing, double least_radius) {
  if (set_.sites().whole()) {
    certificate_.assign(packing);
    return true;
  }
  const Packing before = certificate_.packing();
  const double proved = radius();
  certificate_.assign(packing);
  scan_.clear();
  Coordinates at;
  for (const Witness &witness : packing.witnesses) {
    scan_.add(space_.points.cloud().read(space_.points.find(witness.id), at), witness.weight);
  }
  const double kept = certificate_.surplus() / 2;
  for (const FullScan::Finding &site : scan_.overloaded_sites(packing.radius)) {
    if (certificate_.trim(site.entry, kept, least_radius)) set_.sites().include(site.entry);
  }
  set_.charge(space_.sites().size());
  if (radius() < proved) certificate_.assign(before);
  return radius() > proved;
}

bool Bound::decide(double radius) {
  while (program_.decide(radius)) {
    if (adopt(program_.packing(), kInfinity)) return true;
  }
  return false;
}

// The optimum seldom moves far, so the search starts where it was, and strides out from there.
double Bound::narrow(double ratio) {
  const double step = 1 + kUsableExcess * (ratio - 1);
  double upper = any_upper_bound();
  if (upper <= step * radius()) return upper;
  set_.gather();
  program_.begin(certificate_.witnesses(), false);
  const double last = state_->last_radius > 0 ? state_->last_radius : kInfinity;
  double probe = radius() > 0 ? step * radius() : std::min(last, upper / step);
  for (double stride = step; upper > step * radius(); stride *= stride) {
    probe = std::max(probe, std::nextafter(radius(), kInfinity));
    const bool proved = decide(probe);
    // A cover that is strictly within the next double is within this one.
    if (!proved) upper = std::nextafter(probe, 0.0);
    const double middle = geometric_mean(radius(), upper);
    probe = proved ? std::min(probe * stride, middle) : std::max(probe / stride, middle);
  }
  program_.remember_cover();
  state_.edit() = {radius(), 0};
  return upper;
}

// The cost of the open centers if they are few enough, and else of one site.
double Bound::any_upper_bound() {
  if (solution_.size() > 0 && solution_.size() <= space_.options.k) return solution_.cost();
  Index pin = 0;
  while (pin < solution_.size() && !solution_[pin].pinned) ++pin;
  Coordinates at;
  const double *site =
      pin < solution_.size() ? solution_.cloud().read(pin, at) : space_.sites().cloud().read(0, at);
  Row row;
  space_.points.cloud().row(as_site(site), row);
  return *std::max_element(row.begin(), row.begin() + space_.points.size());
}

void Bound::begin_step(std::size_t changes) {
  begun_ = false;
  large_step_ = static_cast<double>(changes) > kBound.large_step * space_.points.size();
  state_.edit().changes += changes;
  set_.begin_step(changes);
  certificate_.begin_step();
  if (large_step_ && changes > kBound.small_step) certificate_.revoke();
}

void Bound::point_added(Index point) {
  set_.added(set_.points(), point);
  if (!space_.has_declared_sites()) certificate_.trim(point);
  certificate_.point_added(point);
}

void Bound::point_leaving(Index point) {
  set_.points().leaving(point);
  certificate_.point_leaving(point);
}

void Bound::site_added(Index site) {
  set_.added(set_.sites(), site);
  certificate_.trim(site);
}

void Bound::rebuild() {
  set_.rebuild();
  certificate_.rebuild();
}

void Bound::save(Writer &out) const {
  out.f64(state_->last_radius);
  out.u64(state_->changes);
  certificate_.save(out);
  program_.save(out);
  set_.save(out);
}

void Bound::load(Reader &in) {
  state_.edit() = {in.amount(), in.u64()};
  certificate_.load(in);
  program_.load(in);
  set_.load(in);
}

}  // namespace radius

std::unique_ptr<Bracket> make_radius_bracket(const Space &space, const Solution &solution) {
  return std::make_unique<radius::Bound>(space, solution);
}

}  // namespace dc
