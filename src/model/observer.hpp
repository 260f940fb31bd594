// Something that keeps state about the input as it changes: a strategy, or a bound.
#pragma once

#include "base/bytes.hpp"
#include "base/types.hpp"

namespace dc {

// Any of these may throw: durable state is then undone, and rebuild comes before any other change.
class Observer {
 public:
  Observer() = default;
  Observer(const Observer &) = delete;
  Observer &operator=(const Observer &) = delete;
  virtual ~Observer() = default;

  // Starts a step that will report this many changes, below.
  virtual void begin_step(std::size_t /*changes*/) {}

  // "Added" comes after the table has appended the entry, and "leaving" before the last entry takes
  // its index. The Solution is up to date, and has closed any center that cannot outlast its site.
  // Only declared sites are reported as sites.
  virtual void point_added(Index point) = 0;
  virtual void point_leaving(Index point) = 0;
  virtual void site_added(Index site) = 0;
  virtual void site_leaving(Index site) = 0;
  // A pinned site is open by now, which may leave one center more than k.
  virtual void pins_changed() {}
  // k, beta or move_cost has changed, so any number of centers may be too many. If the step fails
  // the options change back, so whatever is derived from them is a cache.
  virtual void options_changed() {}
  // Centers from elsewhere are open by now, at most k with the pins, and this step's points have
  // been added. With DC_SITES_SEEN they may stand where no point is, as if it had left.
  virtual void centers_given() {}

  // Makes room for so many points.
  virtual void reserve(Index /*points*/) {}
  // What its large arrays hold.
  [[nodiscard]] virtual std::size_t bytes() const = 0;

  // Comes before a step is undone that was cancelled with no center moved. The next rebuild may
  // then look only at what that step has changed.
  virtual void step_cancelled() {}

  // Recomputes every cache, from any condition, and changes nothing durable.
  virtual void rebuild() = 0;

  // Ends a step in a checked build: fails unless each cache is what rebuild would make it. It may
  // measure, but no later decision can tell.
  virtual void check() = 0;

  // Durable state only. save may run on many threads at once, and while the caches are invalid.
  virtual void save(Writer &out) const = 0;
  // Runs on a new object, once the Space and the Solution's centers are in place. It measures no
  // distance, and refuses whatever could make a later call crash or loop.
  virtual void load(Reader &in) = 0;
  // Runs in place of load, on the same terms, when the saved state is of no use. It sets up durable
  // state for the input and the centers as they stand.
  virtual void adopt() {}
};

}  // namespace dc
