#include "offline/history.hpp"

namespace dc::offline {
namespace {

// What recording an entry costs, in distances, so that progress is reported in a batch.
constexpr std::uint64_t kWorkOfEntry = 64;

}  // namespace

History::History(const dc_options &options)
    : space_(options), checker_(space_), points_(space_.metric), declared_(space_.metric) {}

void History::record(const Changes &changes) {
  checker_.check(changes);
  if (changes.count() == 0) return;
  Table &table = changes.role == Role::kPoint ? space_.points : space_.declared;
  Roster &roster = changes.role == Role::kPoint ? points_ : declared_;
  const std::size_t arrivals = roster.lives.size() + changes.added_count;
  if (arrivals > DC_MAX_COUNT || steps_ == DC_MAX_COUNT) {
    fail(DC_ERR_LIMIT, "a history holds at most %d steps, points and sites", DC_MAX_COUNT);
  }
  make_room(roster.lives, changes.added_count);
  roster.cloud.reserve(arrivals);
  std::vector<Key> departures(changes.removed_count);

  space_.meter.restart();
  try {
    for (std::size_t n = 0; n < changes.removed_count; ++n) {
      space_.meter.charge(kWorkOfEntry);
      const Index index = table.find(changes.removed[n]);
      departures[n] = table[index].key;
      table.remove(index);
    }
    for (std::size_t n = 0; n < changes.added_count; ++n) {
      space_.meter.charge(kWorkOfEntry);
      table.add({changes.added[n], roster.lives.size() + n, value_of(changes, n, space_.options)},
                changes.positions + n * space_.metric.dimension());
    }
  } catch (...) {
    space_.journal.roll_back();
    throw;
  }
  space_.journal.commit();

  // Room has been made, so nothing fails from here on.
  for (const Key key : departures) roster.lives[key].departure = steps_;
  for (auto index = static_cast<Index>(table.size() - changes.added_count); index < table.size();
       ++index) {
    roster.lives.push_back({steps_, kNone, table[index].value});
    roster.cloud.push(table.cloud(), index);
  }
  ++steps_;
}

double History::opening_cost(Index site) const {
  if (!space_.pays_to_open()) return 0;
  return space_.has_declared_sites() ? declared_.lives[site].value : space_.options.opening_cost;
}

Tenure History::tenure(Index site) const {
  const Life &life = sites().lives[site];
  const Step last = life.departure - 1;
  return {life.arrival, last, space_.options.sites == DC_SITES_SEEN ? kNone : last};
}

}  // namespace dc::offline
