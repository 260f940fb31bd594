// One time step: check it, apply it, let the strategy settle, and keep all of it or none.
#pragma once

#include <memory>

#include "engine/ledger.hpp"
#include "model/changes.hpp"
#include "strategy/strategy.hpp"

namespace dc {

class Engine {
 public:
  // The options must be valid and of full size.
  explicit Engine(const dc_options &options);

  void update(const Changes &changes);
  void pin(Id id, bool pinned);

  [[nodiscard]] const Space &space() const { return space_; }
  [[nodiscard]] const Ledger &ledger() const { return ledger_; }
  [[nodiscard]] const Strategy &strategy() const { return *strategy_; }
  [[nodiscard]] dc_stats stats() const;

  // Everything but the options. load runs on a new engine, and never calls the distance callback.
  void save(Writer &out) const;
  void load(Reader &in, std::uint32_t format);

 private:
  template <class Apply>
  void step(std::size_t changes, Apply apply);
  void rebuild();
  void add(const Changes &changes, std::size_t n);
  void remove(Role role, Id id);
  void open_pinned(Index site);
  void unpin(Index center);
  void load_working_state(Reader &in);
  void check_loaded_cost();

  Space space_;
  Solution solution_;
  Ledger ledger_;
  Checker checker_;
  std::unique_ptr<Strategy> strategy_;

  Durable<Key> next_key_;
  std::uint64_t steps_ = 0;
  double cost_ = 0;
  StepResult result_;
  bool caches_valid_ = false;
};

}  // namespace dc
