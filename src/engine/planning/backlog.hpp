// The net effect of some steps, for a Replica to take as one. A point that has come and gone again
// is not in it, so it never holds more than the input before and the input after.
#pragma once

#include <vector>

#include "engine/records.hpp"

namespace dc {

// The options that a step can change.
struct Settings {
  std::uint32_t k = 0;
  double beta = 0;
  double move_cost = 0;

  static Settings of(const dc_options &options) {
    return {options.k, options.beta, options.move_cost};
  }
  void put_in(dc_options &options) const noexcept;
  [[nodiscard]] dc_options in(dc_options options) const {
    put_in(options);
    return options;
  }
  [[nodiscard]] bool operator==(const Settings &other) const {
    return k == other.k && beta == other.beta && move_cost == other.move_cost;
  }
  [[nodiscard]] bool operator!=(const Settings &other) const { return !(*this == other); }
  void save(Writer &out) const;
  // They must be valid in these options.
  static Settings load(Reader &in, const dc_options &options);
};

class Backlog {
 public:
  struct Head {
    bool has_steps = false;
    std::int32_t imposed_for = DC_MOVE_NONE;  // the cause to name for any moves that follow
    double duration = 0;
    Settings settings;

    // Whether the replica must take the engine's centers in place of its own.
    [[nodiscard]] bool imposes() const { return imposed_for != DC_MOVE_NONE; }
  };

  // The space is the replica's.
  explicit Backlog(const Space &space);

  [[nodiscard]] const Head &head() const { return *head_; }
  [[nodiscard]] const Table &added(Role role) const { return part(role).added; }
  [[nodiscard]] const std::vector<WeightedId> &removed(Role role) const {
    return part(role).removed.all();
  }
  [[nodiscard]] std::size_t count(Role role) const {
    return added(role).size() + removed(role).size();
  }
  // Those to impose, in the order of their keys. They are set when the replica takes the backlog.
  [[nodiscard]] const std::vector<Center> &centers() const { return *centers_; }

  void add(Role role, const Table &table, Index index);
  // False if that only takes back an addition.
  bool remove(Role role, const WeightedId &leaver);
  // Records what leads from the replica's tables to the leader's.
  void add_difference(const Space &leader);
  void append(const Backlog &later);
  void impose(std::int32_t cause) { head_.edit().imposed_for = cause; }
  void end_step(const Settings &settings, double duration);
  void set_centers(std::vector<Center> centers) { centers_.edit() = std::move(centers); }

  void commit() noexcept { journal_.commit(); }
  void roll_back() noexcept { journal_.roll_back(); }
  // After commit, and for good.
  void clear() noexcept;

  [[nodiscard]] std::size_t bytes() const;
  void save(Writer &out) const;
  void load(Reader &in, Keys &keys);

 private:
  struct Part {
    Part(const Metric &metric, Journal &journal) : added(metric, journal), removed(journal) {}
    Table added;
    DurableVector<WeightedId> removed;
  };

  [[nodiscard]] const Part &part(Role role) const {
    return role == Role::kPoint ? points_ : sites_;
  }
  Part &part(Role role) { return role == Role::kPoint ? points_ : sites_; }

  const Space &space_;
  Journal journal_;
  Part points_;
  Part sites_;
  Durable<Head> head_;
  Durable<std::vector<Center>> centers_;
  std::vector<double> position_;
};

}  // namespace dc
