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

  // Recomputes every cache, from any condition, and changes nothing durable.
  virtual void rebuild() = 0;

  // Durable state only. save may run on many threads at once, and while the caches are invalid.
  virtual void save(Writer &out) const = 0;
  // Runs on a new object, once the Space and the Solution's centers are in place. It measures no
  // distance, and refuses whatever could make a later call crash or loop.
  virtual void load(Reader &in) = 0;
};

}  // namespace dc
