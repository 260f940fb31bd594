// The steps in which the caller has a say in the centers: pins, and centers to start from.
#include <algorithm>
#include <cinttypes>

#include "engine/engine.hpp"

namespace dc {

void Engine::pin(Id id, bool pinned) {
  if (!space_.allows_pins()) {
    fail(DC_ERR_INVALID_ARGUMENT,
         "pinning site id %" PRIu64 " needs DC_SITES_DECLARED and the DC_CERTIFIED strategy", id);
  }
  const Index site = space_.declared.find(id);
  if (site == kNone) fail(DC_ERR_UNKNOWN_ID, "site id %" PRIu64 " is unknown", id);
  const Key key = space_.declared[site].key;
  const Index center = centers().find(key);
  if ((center != kNone && solution_[center].pinned) == pinned) return record_no_step();
  if (pinned && solution_.pins() == space_.center_limit()) {
    fail(DC_ERR_INFEASIBLE, "pinning site id %" PRIu64 " would pin more than k = %u sites", id,
         space_.options.k);
  }
  step(1, DC_MOVE_CALLER, [&] {
    if (pinned) solution_.set_pinned(solution_.open_alone(site), true);
    if (!pinned) unpin(center);
    ledger_.amend(key);
    strategy_.pins_changed();
  });
}

// Only pins may share a position.
void Engine::unpin(Index center) {
  solution_.set_pinned(center, false);
  if (solution_.centers().at(solution_.cloud(), center).size() > 1) solution_.close(center);
}

void Engine::start(const GivenCenters &given, const Changes &changes) {
  if (space_.options.strategy == DC_COMPETITIVE) {
    fail(DC_ERR_INVALID_ARGUMENT,
         "the centers of DC_COMPETITIVE follow from its fractional solution, which starts empty: "
         "to start from your own, use DC_HYBRID or DC_CERTIFIED");
  }
  if (const Index open = centers().size(); space_.points.size() > 0 || open > solution_.pins()) {
    fail(DC_ERR_INVALID_ARGUMENT,
         "starting from existing centers must come first, and bring the first points with it, but "
         "%u points are live and %u centers are open",
         space_.points.size(), open);
  }
  check_list(given.ids, given.count, "center ids");
  if (given.positions != nullptr && given.count > 0 && space_.options.sites != DC_SITES_SEEN) {
    fail(DC_ERR_INVALID_ARGUMENT,
         "centers at positions of their own need sites = DC_SITES_SEEN: name them by id alone");
  }
  if (given.count == 0) return update(changes);
  checker_.check(changes);
  step(changes.count(), DC_MOVE_CALLER, [&] {
    apply(changes);
    open_given(given);
    strategy_.centers_given();
  });
}

void Engine::open_given(const GivenCenters &given) {
  std::map<Coordinates, Id> places;
  Coordinates scratch;
  for (Index pin = 0; pin < solution_.size(); ++pin) {
    solution_.cloud().read(pin, scratch);
    places.emplace(scratch, solution_[pin].id);
  }
  IdMap ids;
  std::vector<Center> opening;
  for (std::size_t n = 0; n < given.count; ++n) {
    Center center = given_center(given, n);
    if (ids.find(center.id) != kNone) {
      fail(DC_ERR_DUPLICATE_ID, "center id %" PRIu64 " appears twice in one list", center.id);
    }
    ids.insert(center.id, 0);
    if (solution_.find(center.key) != kNone) continue;  // it is pinned
    const double *at = space_.metric.embed(center.position.data(), scratch);
    const auto [place, added] =
        places.emplace(Coordinates(at, at + space_.metric.width()), center.id);
    if (!added) {
      fail(DC_ERR_INVALID_ARGUMENT,
           "center id %" PRIu64 " (index %zu) has the position of center id %" PRIu64, center.id, n,
           place->second);
    }
    ledger_.give(center);
    opening.push_back(std::move(center));
  }
  const std::size_t open = solution_.size() + opening.size();
  if (open > space_.center_limit()) {
    fail(DC_ERR_INFEASIBLE, "%zu centers are more than k = %u: start with a larger k, and lower it",
         open, space_.options.k);
  }
  solution_.apply({std::move(opening), {}});
}

// A center at a position of its own is like one whose point has left.
Center Engine::given_center(const GivenCenters &given, std::size_t n) {
  const Id id = given.ids[n];
  if (given.positions == nullptr) {
    const Index site = space_.sites().find(id);
    if (site != kNone) return space_.center_at(site);
    fail(DC_ERR_UNKNOWN_ID, "center id %" PRIu64 " (index %zu) is not the id of %s", id, n,
         space_.has_declared_sites() ? "a declared site" : "one of the points");
  }
  const double *position = given.positions + n * space_.metric.dimension();
  if (const char *problem = space_.metric.problem(position, Role::kSite)) {
    fail(DC_ERR_INVALID_ARGUMENT, "center id %" PRIu64 " (index %zu) %s", id, n, problem);
  }
  return {space_.next_key.edit()++, id, space_.opening_cost(kNone), false,
          std::vector<double>(position, position + space_.metric.dimension())};
}

}  // namespace dc
