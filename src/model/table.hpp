// The live points, or the declared sites: a durable, dense table that is searched by id.
#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "base/id_map.hpp"
#include "base/journal.hpp"
#include "geometry/cloud.hpp"

namespace dc {

class Table final : public Undoable {
 public:
  struct Entry {
    Id id;
    Key key;
    double value;  // a point's weight, or a site's opening cost

    [[nodiscard]] Name name() const { return {id, key}; }
  };

  Table(const Metric &metric, Journal &journal)
      : Undoable(journal), metric_(metric), cloud_(metric) {}

  [[nodiscard]] Index size() const { return count_of(entries_); }
  const Entry &operator[](Index index) const { return entries_[index]; }
  [[nodiscard]] const Cloud &cloud() const { return cloud_; }

  // kNone if absent.
  [[nodiscard]] Index find(Id id) const { return indexes_.find(id); }
  // As above, and also if the id has passed to a later arrival.
  [[nodiscard]] Index find(Name name) const {
    const Index index = find(name.id);
    return index != kNone && entries_[index].key == name.key ? index : kNone;
  }
  // Whether it is here. That is quickly seen if it is at the likely index.
  [[nodiscard]] bool holds(Name name, Index likely) const {
    return (likely < size() && entries_[likely].key == name.key) || find(name) != kNone;
  }

  // One value of the position as the caller gave it.
  [[nodiscard]] double position(Index index, std::size_t axis) const {
    return metric_.spherical() ? positions_[index * metric_.dimension() + axis]
                               : cloud_.at(index, axis);
  }

  // The whole of it, as the contents of `scratch`.
  const double *position(Index index, std::vector<double> &scratch) const {
    scratch.resize(metric_.dimension());
    for (std::size_t axis = 0; axis < scratch.size(); ++axis) scratch[axis] = position(index, axis);
    return scratch.data();
  }

  // Makes room for a step that removes so many entries, and ends with `count`.
  void reserve(Index count, std::size_t removals);
  // Appends an entry whose id is absent and whose position is valid.
  void add(const Entry &entry, const double *position);
  // The last entry takes this one's index.
  void remove(Index index);

  // The indexes at which the step has removed an entry, and the fewest entries that it has left.
  struct Edits {
    std::vector<Index> replaced;
    Index fewest;
  };
  [[nodiscard]] Edits edits() const;

  // Between steps, and for good.
  void clear() noexcept;

  [[nodiscard]] Index capacity() const {
    return static_cast<Index>(std::min<std::size_t>(entries_.capacity(), DC_MAX_COUNT));
  }
  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(entries_, cloud_, positions_, indexes_, removals_, removed_positions_);
  }
  void check() const;
  // As it was before any step that is under way.
  void save(Writer &out) const;

 private:
  // Undoing a removal first takes back the additions that followed it.
  struct Removal {
    Index size_before;
    Index index;
    Entry entry;
  };

  void commit() noexcept override;
  void roll_back() noexcept override;
  void place(Index index, const Entry &entry, const double *position) noexcept;
  void copy(Index from, Index to) noexcept;
  void grow() noexcept;
  void shrink() noexcept;
  void truncate(Index count) noexcept;

  const Metric &metric_;
  std::vector<Entry> entries_;
  Cloud cloud_;
  std::vector<double> positions_;  // only where they differ from the coordinates
  IdMap indexes_;
  Coordinates scratch_;

  Index size_before_ = 0;
  std::vector<Removal> removals_;
  std::vector<double> removed_positions_;
};

}  // namespace dc
