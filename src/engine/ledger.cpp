#include "engine/ledger.hpp"

#include <algorithm>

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
  const std::size_t place = place_of(label);
  return place < entries_.size() && entries_[place].center.label == label ? &entries_[place]
                                                                          : nullptr;
}

std::size_t Ledger::place_of(Label label) const {
  const auto lower = [label](const Entry &entry) { return entry.center.label < label; };
  return std::partition_point(entries_.begin(), entries_.end(), lower) - entries_.begin();
}

// Where a center may outlive its point, it is a position: one that closes while another opens at a
// twin of its point has not moved.
Ledger::Identity Ledger::identity_of(const Center &center) const {
  if (space_.options.sites == DC_SITES_SEEN) return {0, center.position};
  return {center.key, {}};
}

Label Ledger::opening(const Center &center) {
  Identity identity = identity_of(center);
  const auto gone = pending_.gone.lower_bound(identity);
  if (gone == pending_.gone.end() || gone->first != identity) {
    pending_.fresh.emplace(std::move(identity), center.key);
    return 0;
  }
  const Label label = gone->second;
  pending_.gone.erase(gone);
  amend(center.key);
  return label;
}

std::optional<Key> Ledger::closing(const Center &center) {
  Identity identity = identity_of(center);
  auto [twin, end] = pending_.fresh.equal_range(identity);
  if (center.label == 0) {
    while (twin->second != center.key) ++twin;
    pending_.fresh.erase(twin);
    return std::nullopt;
  }
  if (twin == end) {
    pending_.gone.emplace(std::move(identity), center.label);
    return std::nullopt;
  }
  const Key heir = twin->second;
  pending_.fresh.erase(twin);
  amend(heir);
  return heir;
}

void Ledger::give(Center center) {
  center.label = next_label_ + pending_.added.size();
  pending_.gone.emplace(identity_of(center), center.label);
  pending_.added.push_back({center.id, std::move(center)});
}

void Ledger::prepare(Solution &solution) {
  if (pending_.fresh.empty() && pending_.gone.empty() && pending_.amended.empty()) return;
  std::vector<Index> fresh;
  for (const auto &[identity, key] : pending_.fresh) fresh.push_back(solution.find(key));
  std::sort(fresh.begin(), fresh.end());
  for (const Index center : fresh) {
    pending_.opened.push_back(next_label_ + pending_.added.size());
    solution.set_label(center, pending_.opened.back());
    pending_.added.push_back({solution[center].id, solution[center]});
  }
  for (const auto &[identity, label] : pending_.gone) pending_.closed.push_back(label);
  std::sort(pending_.closed.begin(), pending_.closed.end());
  for (const Key key : pending_.amended) {
    const Index center = solution.find(key);
    if (center != kNone) pending_.updated.push_back(solution[center]);
  }
  make_room(entries_, pending_.added.size());
}

void Ledger::commit() noexcept {
  opened_.clear();
  closed_.clear();
  if (pending_.added.empty() && pending_.closed.empty() && pending_.amended.empty()) return;
  opened_.swap(pending_.opened);
  closed_.swap(pending_.closed);
  next_label_ += pending_.added.size();
  given_ += pending_.added.size() - opened_.size();
  for (Entry &entry : pending_.added) entries_.push_back(std::move(entry));
  for (Center &center : pending_.updated) {
    Entry &entry = entries_[place_of(center.label)];
    entry.center = std::move(center);
  }
  if (!closed_.empty()) {
    std::size_t kept = place_of(closed_.front());
    auto next = closed_.begin();
    for (std::size_t place = kept; place < entries_.size(); ++place) {
      if (next != closed_.end() && *next == entries_[place].center.label) {
        ++next;
      } else {
        entries_[kept++] = std::move(entries_[place]);
      }
    }
    entries_.resize(kept);
  }
  count_recourse();
  abandon();
}

// Every label that was not given came from an opening, and those that are gone were closed.
void Ledger::count_recourse() noexcept {
  recourse_ = 2 * (next_label_ - 1) - given_ - entries_.size();
}

bool Ledger::matches(const Solution &solution) const {
  return entries_.size() == solution.size() &&
         std::all_of(entries_.begin(), entries_.end(),
                     [&solution](const Entry &entry) { return solution.has(entry.center); });
}

void Ledger::save(Writer &out) const {
  out.u64(next_label_);
  out.u32(count_of(entries_));
  for (const Entry &entry : entries_) {
    out.u64(entry.center.label);
    out.u64(entry.origin);
    save_center(entry.center, out);
  }
  save_labels(opened_, out);
  save_labels(closed_, out);
  out.u64(given_);
}

void Ledger::load(Reader &in, std::uint32_t format, const Keys &keys) {
  next_label_ = in.u64();
  Reader::require(next_label_ >= 1 && next_label_ <= kLargestCounter, "the next label is absurd");
  IdMap seen;
  for (Index left = in.count(33 + 8 * space_.metric.dimension()); left > 0; --left) {
    const Label label = in.u64();
    const Id origin = in.u64();
    const Label previous = entries_.empty() ? 0 : entries_.back().center.label;
    Reader::require(previous < label && label < next_label_, "labels are out of order");
    entries_.push_back({origin, load_center(in, space_)});
    attach_center(entries_.back().center, space_, keys);
    entries_.back().center.label = label;
    Reader::require(origin == entries_.back().center.id || space_.options.sites == DC_SITES_SEEN,
                    "a center's origin is not its site");
    const Key key = entries_.back().center.key;
    Reader::require(seen.find(key) == kNone, "a center's key is wrong");
    seen.insert(key, 0);
  }

  opened_ = load_labels(in, next_label_);
  closed_ = load_labels(in, next_label_);
  const auto is_open = [this](Label label) { return find(label) != nullptr; };
  Reader::require(std::all_of(opened_.begin(), opened_.end(), is_open) &&
                      std::none_of(closed_.begin(), closed_.end(), is_open),
                  "the last step's changes do not match the centers");
  if (format >= 2) given_ = in.u64();
  Reader::require(given_ < next_label_, "more centers were given than have labels");
  count_recourse();
}

}  // namespace dc
