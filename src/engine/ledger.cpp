#include "engine/ledger.hpp"

#include <algorithm>

#include "model/changes.hpp"

namespace dc {
namespace {

void save_labels(const std::vector<Label> &labels, Writer &out) {
  out.u32(count_of(labels));
  for (const Label label : labels) out.u64(label);
}

std::vector<Label> load_labels(Reader &in, Label next_label) {
  std::vector<Label> labels(in.count(sizeof(Label)));
  Label previous = 0;
  for (Label &label : labels) {
    label = in.u64();
    Reader::require(previous < label && label < next_label, "labels are out of order");
    previous = label;
  }
  return labels;
}

}  // namespace

std::vector<Center> Ledger::centers() const {
  std::vector<Center> centers;
  centers.reserve(entries_.size());
  for (const Entry &entry : entries_) centers.push_back(entry.center);
  return centers;
}

const Ledger::Entry *Ledger::find(Label label) const {
  const auto at = std::partition_point(entries_.begin(), entries_.end(),
                                       [label](const Entry &entry) { return entry.label < label; });
  return at != entries_.end() && at->label == label ? &*at : nullptr;
}

void Ledger::assign(const double *positions, std::size_t count, Label *labels,
                    double *distances) const {
  check_positions(metric_, positions, count);
  if (count > 0 && entries_.empty()) fail(DC_ERR_INFEASIBLE, "no center is open");
  Coordinates scratch;
  Row row;
  for (std::size_t n = 0; n < count; ++n) {
    const double *at = metric_.embed(positions + n * metric_.dimension(), scratch);
    const Index nearest = cloud_.nearest(as_point(at), row);
    if (labels != nullptr) labels[n] = entries_[nearest].label;
    if (distances != nullptr) distances[n] = row[nearest];
  }
}

void Ledger::record(const Solution &solution) {
  std::vector<bool> taken(solution.size());
  for (const Entry &entry : entries_) {
    const Index kept = solution.find(entry.center.key);
    if (kept != kNone) taken[kept] = true;
  }
  std::vector<Entry> entries;
  std::vector<Label> closed;
  for (const Entry &entry : entries_) {
    const Index center = successor(entry.center, solution, taken);
    if (center == kNone) {
      closed.push_back(entry.label);
    } else {
      taken[center] = true;
      entries.push_back({entry.label, entry.origin, solution[center]});
    }
  }
  std::vector<Label> opened;
  for (Index center = 0; center < solution.size(); ++center) {
    if (taken[center]) continue;
    opened.push_back(next_label_ + opened.size());
    entries.push_back({opened.back(), solution[center].id, solution[center]});
  }

  cloud_ = cloud_of(entries);  // the last thing that can fail
  entries_ = std::move(entries);
  opened_ = std::move(opened);
  closed_ = std::move(closed);
  next_label_ += opened_.size();
  recourse_ += opened_.size() + closed_.size();
}

void Ledger::record_no_change() noexcept {
  opened_.clear();
  closed_.clear();
}

// Where a center may outlive its point, it is a position: one that closes while another opens at a
// twin of its point has not moved.
Index Ledger::successor(const Center &center, const Solution &solution,
                        const std::vector<bool> &taken) const {
  const Index same = solution.find(center.key);
  if (same != kNone || space_.options.sites != DC_SITES_SEEN) return same;
  for (Index other = 0; other < solution.size(); ++other) {
    if (!taken[other] && solution[other].position == center.position) return other;
  }
  return kNone;
}

Cloud Ledger::cloud_of(const std::vector<Entry> &entries) const {
  Cloud cloud(metric_);
  Coordinates scratch;
  for (const Entry &entry : entries)
    cloud.push(metric_.embed(entry.center.position.data(), scratch));
  return cloud;
}

void Ledger::save(Writer &out) const {
  out.u64(next_label_);
  out.u32(count_of(entries_));
  for (const Entry &entry : entries_) {
    out.u64(entry.label);
    out.u64(entry.origin);
    out.u64(entry.center.key);
    out.u64(entry.center.id);
    out.flag(entry.center.pinned);
    for (const double value : entry.center.position) out.f64(value);
  }
  save_labels(opened_, out);
  save_labels(closed_, out);
}

void Ledger::load(Reader &in, Key next_key) {
  next_label_ = in.u64();
  Reader::require(next_label_ >= 1 && next_label_ <= kLargestCounter, "the next label is absurd");
  IdMap keys;
  for (Index left = in.count(33 + 8 * metric_.dimension()); left > 0; --left) {
    const Label label = in.u64();
    const Id origin = in.u64();
    const Label previous = entries_.empty() ? 0 : entries_.back().label;
    Reader::require(previous < label && label < next_label_, "labels are out of order");
    entries_.push_back({label, origin, load_center(in)});
    Reader::require(origin == entries_.back().center.id || space_.options.sites == DC_SITES_SEEN,
                    "a center's origin is not its site");
    const Key key = entries_.back().center.key;
    Reader::require(key < next_key && keys.find(key) == kNone, "a center's key is wrong");
    keys.insert(key, 0);
  }
  cloud_ = cloud_of(entries_);
  // Every label was given at an opening, and those that are gone were closed.
  recourse_ = 2 * (next_label_ - 1) - entries_.size();

  opened_ = load_labels(in, next_label_);
  closed_ = load_labels(in, next_label_);
  const auto is_open = [this](Label label) { return find(label) != nullptr; };
  Reader::require(std::all_of(opened_.begin(), opened_.end(), is_open) &&
                      std::none_of(closed_.begin(), closed_.end(), is_open),
                  "the last step's changes do not match the centers");
}

Center Ledger::load_center(Reader &in) const {
  Center center{in.u64(), in.u64(), 0, in.flag(), std::vector<double>(metric_.dimension())};
  for (double &value : center.position) value = in.f64();
  Reader::require(metric_.problem(center.position.data(), Role::kSite) == nullptr,
                  "a center's position is invalid");
  Reader::require(!center.pinned || space_.allows_pins(), "these options allow no pinned site");

  const Index site = space_.sites().find(center.id, center.key);
  Reader::require(site != kNone || space_.options.sites == DC_SITES_SEEN, "a center has no site");
  for (std::size_t axis = 0; site != kNone && axis < metric_.dimension(); ++axis) {
    Reader::require(center.position[axis] == space_.sites().position(site, axis),
                    "a center is not at its site");
  }
  center.opening_cost = space_.opening_cost(site);
  return center;
}

}  // namespace dc
