#include "model/table.hpp"

#include <algorithm>
#include <numeric>

#include "base/testing.hpp"

namespace dc {

void Table::reserve(Index count, std::size_t removals) {
  make_room(removals_, removals);
  make_room(removed_positions_, removals * metric_.dimension());
  if (count <= size()) return;
  make_room(entries_, count - size());
  if (metric_.spherical()) make_room(positions_, (count - size()) * metric_.dimension());
  cloud_.reserve(count);
  indexes_.reserve(count);
}

// Everything that can fail comes before the first change.
void Table::add(const Entry &entry, const double *position) {
  make_room(entries_);
  if (metric_.spherical()) make_room(positions_, metric_.dimension());
  cloud_.reserve(size() + 1);
  indexes_.reserve(size() + 1);
  scratch_.resize(metric_.width());
  mark_changed();
  grow();
  place(size() - 1, entry, position);
}

void Table::remove(Index index) {
  make_room(removals_);
  make_room(removed_positions_, metric_.dimension());
  mark_changed();
  removals_.push_back({size(), index, entries_[index]});
  for (std::size_t axis = 0; axis < metric_.dimension(); ++axis) {
    removed_positions_.push_back(position(index, axis));
  }
  indexes_.erase(entries_[index].id);
  copy(size() - 1, index);
  shrink();
}

Table::Edits Table::edits() const {
  Edits edits{{}, size_before_};
  for (const Removal &removal : removals_) {
    edits.replaced.push_back(removal.index);
    edits.fewest = std::min(edits.fewest, removal.size_before - 1);
  }
  return edits;
}

void Table::clear() noexcept {
  size_before_ = 0;
  if (entries_.capacity() <= kWorthFreeing) return truncate(0);
  entries_ = std::vector<Entry>();
  cloud_ = Cloud(metric_);
  positions_ = std::vector<double>();
  indexes_ = {};
}

void Table::save(Writer &out) const {
  // Where each entry is now: at an index, or past the end by its place among the removals.
  std::vector<std::size_t> places(removals_.empty() ? 0 : size());
  std::iota(places.begin(), places.end(), 0);
  for (std::size_t r = removals_.size(); r-- > 0;) {
    places.resize(removals_[r].size_before);
    places.back() = places[removals_[r].index];
    places[removals_[r].index] = size() + r;
  }
  out.u32(size_before_);
  for (Index index = 0; index < size_before_; ++index) {
    const std::size_t place = places.empty() ? index : places[index];
    const bool removed = place >= size();
    const Entry &entry = removed ? removals_[place - size()].entry : entries_[place];
    out.u64(entry.id);
    out.u64(entry.key);
    out.f64(entry.value);
    for (std::size_t axis = 0; axis < metric_.dimension(); ++axis) {
      out.f64(removed ? removed_positions_[(place - size()) * metric_.dimension() + axis]
                      : position(static_cast<Index>(place), axis));
    }
  }
}

void Table::check() const {
  DC_INVARIANT(cloud_.size() == size());
  std::vector<double> given;
  Coordinates embedded;
  Coordinates stored;
  for (Index index = 0; index < size(); ++index) {
    DC_INVARIANT(find(entries_[index].id) == index);
    position(index, given);
    cloud_.read(index, stored);
    DC_INVARIANT(std::equal(stored.begin(), stored.end(), metric_.embed(given.data(), embedded)));
  }
}

void Table::commit() noexcept {
  size_before_ = size();
  removals_.clear();
  removed_positions_.clear();
}

// The table only returns to sizes that it has had, so nothing here allocates.
void Table::roll_back() noexcept {
  for (std::size_t r = removals_.size(); r-- > 0;) {
    const Removal &removal = removals_[r];
    truncate(removal.size_before - 1);
    grow();
    copy(removal.index, size() - 1);
    place(removal.index, removal.entry, &removed_positions_[r * metric_.dimension()]);
  }
  truncate(size_before_);
  commit();
}

void Table::place(Index index, const Entry &entry, const double *position) noexcept {
  entries_[index] = entry;
  indexes_.insert(entry.id, index);
  cloud_.write(index, metric_.embed(position, scratch_));
  if (metric_.spherical()) {
    std::copy_n(position, metric_.dimension(), &positions_[index * metric_.dimension()]);
  }
}

void Table::copy(Index from, Index to) noexcept {
  if (from == to) return;
  entries_[to] = entries_[from];
  indexes_.move(entries_[to].id, to);
  cloud_.copy(to, cloud_, from);
  if (metric_.spherical()) {
    const std::size_t dimension = metric_.dimension();
    std::copy_n(&positions_[from * dimension], dimension, &positions_[to * dimension]);
  }
}

void Table::grow() noexcept {
  entries_.emplace_back();
  cloud_.push(scratch_.data());
  if (metric_.spherical()) positions_.resize(size() * metric_.dimension());
}

void Table::shrink() noexcept {
  entries_.pop_back();
  cloud_.swap_remove(size());
  if (metric_.spherical()) positions_.resize(size() * metric_.dimension());
}

void Table::truncate(Index count) noexcept {
  while (size() > count) {
    indexes_.erase(entries_.back().id);
    shrink();
  }
}

}  // namespace dc
