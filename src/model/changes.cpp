#include "model/changes.hpp"

#include <algorithm>
#include <cinttypes>

namespace dc {
namespace {

const char *noun(Role role) { return role == Role::kPoint ? "point" : "site"; }

[[noreturn]] void fail_twice(Role role, Id id) {
  fail(DC_ERR_DUPLICATE_ID, "%s id %" PRIu64 " appears twice in one list", noun(role), id);
}

Index find_known(const Table &table, Role role, const Id *ids, std::size_t n) {
  const Index index = table.find(ids[n]);
  if (index != kNone) return index;
  fail(DC_ERR_UNKNOWN_ID, "%s id %" PRIu64 " (index %zu) is unknown", noun(role), ids[n], n);
}

}  // namespace

void check_list(const void *list, std::size_t count, const char *name) {
  if (count > DC_MAX_COUNT) {
    fail(DC_ERR_LIMIT, "the list of %s has %zu entries, past the limit of %d", name, count,
         DC_MAX_COUNT);
  }
  if (list == nullptr && count > 0) {
    fail(DC_ERR_INVALID_ARGUMENT, "the list of %s is NULL, but its count is %zu", name, count);
  }
}

void check_live(const Table &points, const Id *ids, std::size_t count) {
  check_list(ids, count, "ids");
  for (std::size_t n = 0; n < count; ++n) find_known(points, Role::kPoint, ids, n);
}

double value_of(const Changes &changes, std::size_t n, const dc_options &options) {
  if (changes.role == Role::kSite) {
    return changes.values != nullptr ? changes.values[n] : options.opening_cost;
  }
  return changes.values != nullptr && options.objective != DC_K_CENTER ? changes.values[n] : 1;
}

void check_positions(const Metric &metric, const double *positions, std::size_t count) {
  check_list(positions, count, "positions");
  for (std::size_t n = 0; n < count; ++n) {
    if (const char *problem = metric.problem(positions + n * metric.dimension(), Role::kPoint)) {
      fail(DC_ERR_INVALID_ARGUMENT, "the position at index %zu %s", n, problem);
    }
  }
}

void Checker::check(const Changes &changes) {
  const bool of_sites = changes.role == Role::kSite;
  if (of_sites && !space_.has_declared_sites()) {
    fail(DC_ERR_INVALID_ARGUMENT, "adding or removing sites needs sites = DC_SITES_DECLARED");
  }
  check_list(changes.removed, changes.removed_count, "ids to remove");
  check_list(changes.added, changes.added_count, "ids to add");
  if (changes.positions == nullptr && changes.added_count > 0) {
    fail(DC_ERR_INVALID_ARGUMENT, "%s id %" PRIu64 " (index 0) has a position that is NULL",
         noun(changes.role), changes.added[0]);
  }

  const Table &table = space_.table(changes.role);
  check_removals(changes, table);
  const std::size_t after = table.size() - changes.removed_count + changes.added_count;
  if (after > DC_MAX_COUNT) {
    fail(DC_ERR_LIMIT, "%zu %ss would pass the limit of %d", after, noun(changes.role),
         DC_MAX_COUNT);
  }
  check_additions(changes, table);

  if (of_sites && after == 0 && space_.points.size() > 0) {
    fail(DC_ERR_INFEASIBLE, "removing site id %" PRIu64 " would leave points with no site",
         changes.removed[changes.removed_count - 1]);
  }
  if (!of_sites && after > 0 && space_.has_declared_sites() && space_.declared.size() == 0) {
    fail(DC_ERR_INFEASIBLE, "point id %" PRIu64 " has no site to serve it: add sites first",
         changes.added[0]);
  }
}

void Checker::check_removals(const Changes &changes, const Table &table) {
  for (const Index index : marked_) fates_[index] = Fate::kStays;
  marked_.clear();
  make_room(marked_, changes.removed_count);
  if (fates_.size() < table.size()) fates_.resize(table.size() + table.size() / 4);
  for (std::size_t n = 0; n < changes.removed_count; ++n) {
    const Index index = find_known(table, changes.role, changes.removed, n);
    if (fates_[index] != Fate::kStays) fail_twice(changes.role, changes.removed[n]);
    marked_.push_back(index);
    fates_[index] = Fate::kLeaves;
  }
}

void Checker::check_additions(const Changes &changes, const Table &table) {
  const char *kind = noun(changes.role);
  new_ids_.clear();
  for (std::size_t n = 0; n < changes.added_count; ++n) {
    const Id id = changes.added[n];
    const double *position = changes.positions + n * space_.metric.dimension();
    if (const char *problem = space_.metric.problem(position, changes.role)) {
      fail(DC_ERR_INVALID_ARGUMENT, "%s id %" PRIu64 " (index %zu) %s", kind, id, n, problem);
    }
    const double value = changes.values != nullptr ? changes.values[n] : 0;
    if (!is_amount(value)) {
      fail(DC_ERR_INVALID_ARGUMENT,
           "%s id %" PRIu64
           " (index %zu) has %s %g; it must be finite, not negative and at most "
           "1e150",
           kind, id, n, changes.role == Role::kPoint ? "weight" : "opening cost", value);
    }
    const Index index = table.find(id);
    if (index == kNone) {
      new_ids_.push_back(id);
    } else if (fates_[index] == Fate::kStays) {
      fail(DC_ERR_DUPLICATE_ID, "%s id %" PRIu64 " (index %zu) is already in use", kind, id, n);
    } else if (std::exchange(fates_[index], Fate::kMoves) == Fate::kMoves) {
      fail_twice(changes.role, id);
    }
  }
  if (!std::is_sorted(new_ids_.begin(), new_ids_.end()))
    std::sort(new_ids_.begin(), new_ids_.end());
  const auto repeat = std::adjacent_find(new_ids_.begin(), new_ids_.end());
  if (repeat != new_ids_.end()) fail_twice(changes.role, *repeat);
  if (new_ids_.size() > kWorthFreeing) new_ids_ = std::vector<Id>();
}

}  // namespace dc
