// The points whose center changed in the last step, kept only if the caller asks for them.
#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "model/solution.hpp"

namespace dc {

class Feed {
 public:
  explicit Feed(Solution &solution) : solution_(solution) {}

  [[nodiscard]] bool on() const { return on_; }
  // In the order of ids.
  [[nodiscard]] const std::vector<Reassignment> &entries() const { return entries_; }

  // Lists every live point as new. The solution must be up to date.
  void turn_on(const Space &space);
  void turn_off() noexcept;

  // A step ends with prepare, once all centers have labels, and then commit or abandon.
  void prepare(const Space &space);
  void commit() noexcept;
  void abandon() noexcept { pending_.clear(); }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(entries_, pending_); }
  void save(Writer &out) const;
  void load(Reader &in, Label next_label);

 private:
  void set_on(bool on) noexcept;

  Solution &solution_;
  bool on_ = false;
  std::vector<Reassignment> entries_;
  std::vector<Reassignment> pending_;
};

}  // namespace dc
