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
    gather();
    renew(gross_of_rounding(space_.metric, target), false);
  }
  return lower();
}

void Bound::begin(bool thoroughly) {
  if (!begun_ || thoroughly) program_.begin(certificate_.witnesses(), !thoroughly && !large_step_);
  begun_ = true;
  state_.edit().changes = 0;
}

// Returns whether it found a packing for this radius, and leaves it in best_.
bool Bound::probe(double radius, bool thoroughly, const Budget &budget) {
  const double free = solution_.free_centers();
  const bool sampled = !set_.sites().whole();
  const double least =
      free + (sampled ? spare_weight() * (thoroughly ? kBound.thorough_spare : 1) : 0);
  const double value =
      program_.solve(radius * (sampled ? kBound.spare_radius : 1), least,
                     thoroughly ? kBound.thorough_rounds : kBound.quick_rounds, budget);
  const double rise = kBound.elasticity * (value - least) / std::max(free, 1.0);
  const double trusted = kBound.most_extrapolation;
  double change =
      std::clamp(rise, -trusted, value > least ? trusted : 1 / kBound.thorough_precision - 1);
  if (value < kInfinity) change = std::max(change, rise - kBound.far_above);
  state_.edit().estimate = std::min(radius * (1 + change), std::max(radius, solution_.cost()));
  if (value > least) best_ = program_.packing();
  return value > least;
}

bool Bound::prove(double wanted) {
  begin(false);
  const double aim = std::max(wanted, kBound.least_aim * estimate());
  if (probe(aim, false, Budget(set_.effort(), kInfinity))) {
    certify(best_);
  } else if (wanted < estimate()) {
    renew(estimate(), false);
  }
  program_.remember_cover();
  return radius() >= wanted;
}

// On a sample of the sites a packing is only a candidate, which the others may weaken or undo.
// Those that do join the sample, so the next candidate is better.
void Bound::renew(double wanted, bool thoroughly, double share_of_work) {
  begin(thoroughly);
  const double work = kBound.least_work + kBound.work_per_point * set_.points().size();
  const Budget budget(set_.effort(), share_of_work * work);
  for (int scans = 1; search(wanted, thoroughly, budget); ++scans) {
    certify(best_);
    if (set_.sites().whole() || radius() >= wanted || scans == kBound.scans) break;
    if (radius() > 0 && (!thoroughly || budget.spent())) break;
  }
  program_.remember_cover();
}

// Returns whether it found a packing that proves more than the certificate, and leaves it in best_.
bool Bound::search(double wanted, bool thoroughly, const Budget &budget) {
  const double precision = thoroughly ? kBound.thorough_precision : kBound.quick_precision;
  const double ceiling = std::min(any_upper_bound(), wanted);
  const Budget unlimited(set_.effort(), kInfinity);  // until there is some bound
  double low = radius();
  double high = kInfinity;
  double next = estimate() > 0 ? std::max(estimate() / precision, low * precision) : ceiling;
  for (double stride = precision; low < ceiling && next > 0; stride *= stride) {
    next = std::min(next, ceiling);
    (probe(next, thoroughly, low > 0 ? budget : unlimited) ? low : high) = next;
    if (high <= low * precision * (1 + 1e-9) || (low > 0 && budget.spent())) break;
    if (!thoroughly && low == next && state_->estimate < low * precision) break;
    next = high == kInfinity ? std::max(low * stride, state_->estimate / precision)
           : low == 0        ? std::min(high / stride, state_->estimate / std::sqrt(precision))
                             : geometric_mean(low, high);
    if (next <= low || next >= high) break;  // among the smallest doubles
  }
  state_.edit().estimate = low == 0 ? 0 : std::min(state_->estimate, high);
  return low > radius();
}

// Makes the packing the certificate, unless it proves less once it is trimmed to fit all the sites.
bool Bound::certify(const Packing &packing) {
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
  for (const FullScan::Finding &site : scan_.overloaded_sites(packing.radius)) {
    if (certificate_.trim(site.entry)) set_.sites().include(site.entry);
  }
  set_.charge(space_.sites().size());
  if (radius() < proved) certificate_.assign(before);
  return radius() > proved;
}

Verdict Bound::decide(double radius, bool insist) {
  while (true) {
    const Verdict verdict = program_.decide(radius, insist);
    if (verdict != Verdict::kPacked || certify(program_.packing())) return verdict;
  }
}

// The optimum seldom moves far, so the search starts where it was, and strides out from there.
double Bound::narrow(double ratio) {
  const double step = 1 + kUsableExcess * (ratio - 1);
  double upper = any_upper_bound();
  if (upper <= step * radius()) return upper;
  gather();
  program_.begin(certificate_.witnesses(), false);
  const double last = state_->estimate > 0 ? state_->estimate : kInfinity;
  double probe = radius() > 0 ? step * radius() : std::min(last, upper / step);
  // Returns whether it was a close call.
  const auto try_radius = [&](double at, bool insist) {
    const Verdict verdict = decide(at, insist);
    // A cover that is strictly within the next double is within this one.
    if (verdict == Verdict::kCovered) upper = std::min(upper, std::nextafter(at, 0.0));
    return verdict == Verdict::kTooClose;
  };
  for (double stride = step; upper > step * radius(); stride *= stride) {
    const double proved_before = radius();
    probe = std::max(probe, std::nextafter(radius(), kInfinity));
    if (try_radius(probe, false)) {
      // The optimum is near, so the radii half a step to either side are easier, and are enough.
      if (probe / std::sqrt(step) > radius()) try_radius(probe / std::sqrt(step), true);
      const double above = std::max(step * radius(), std::nextafter(radius(), kInfinity));
      if (radius() > 0 && upper > step * radius()) try_radius(above, true);
    }
    const bool proved = radius() > proved_before;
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
  large_step_ = static_cast<double>(changes) > kBound.large_step * space_.points.size();
  state_.edit().changes += changes;
  set_.begin_step(changes);
  certificate_.begin_step();
  if (large_step_ && changes > kBound.small_step) certificate_.revoke();
}

void Bound::point_added(Index point) {
  set_.point_added(point);
  if (!space_.has_declared_sites()) certificate_.trim(point);
  certificate_.point_added(point);
}

void Bound::point_leaving(Index point) {
  set_.point_leaving(point);
  certificate_.point_leaving(point);
  if (space_.forgets() && !space_.has_declared_sites())
    program_.forget_site(space_.points[point].id);
}

void Bound::site_added(Index site) {
  set_.site_added(site);
  certificate_.trim(site);
}

void Bound::rebuild() {
  set_.rebuild();
  certificate_.rebuild();
}

void Bound::check() {
  set_.check();
  certificate_.check();
}

void Bound::save(Writer &out) const {
  out.f64(state_->estimate);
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
