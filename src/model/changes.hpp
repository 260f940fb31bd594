// A step's input, and the checks that it passes before anything is changed.
#pragma once

#include <vector>

#include "model/space.hpp"

namespace dc {

// Removals come first, so an id in both lists moves.
struct Changes {
  Role role;  // of the things that come and go
  const Id *removed;
  std::size_t removed_count;
  const Id *added;
  const double *positions;
  const double *values;  // weights or opening costs; null for the default
  std::size_t added_count;

  [[nodiscard]] std::size_t count() const { return removed_count + added_count; }
};

// The weight or the opening cost with which the n-th addition enters its table.
double value_of(const Changes &changes, std::size_t n, const dc_options &options);

// Fails if a list is too long, or is null and not empty.
void check_list(const void *list, std::size_t count, const char *name);

// Fails unless all `count` ids are there, and those of live points.
void check_live(const Table &points, const Id *ids, std::size_t count);

// Fails unless all `count` positions are there, and valid for points.
void check_positions(const Metric &metric, const double *positions, std::size_t count);

class Checker {
 public:
  explicit Checker(const Space &space) : space_(space) {}

  // Fails, naming the id and index at fault, unless all of the changes can be applied.
  void check(const Changes &changes);

 private:
  enum class Fate : std::uint8_t { kStays, kLeaves, kMoves };

  void check_removals(const Changes &changes, const Table &table);
  void check_additions(const Changes &changes, const Table &table);

  const Space &space_;
  std::vector<Fate> fates_;    // by index in the table
  std::vector<Index> marked_;  // where the last check left another fate than kStays
  std::vector<Id> new_ids_;
};

}  // namespace dc
