// The centers as the caller knows them: labels, what the last step changed, and the recourse.
//
// It changes only at the very end of a step that succeeds, and many threads may read it at once.
#pragma once

#include <atomic>
#include <vector>

#include "base/bytes.hpp"
#include "model/solution.hpp"

namespace dc {

using Label = std::uint64_t;

class Ledger {
 public:
  struct Entry {
    Label label;
    Id origin;  // where the label was given; center.id differs once a twin has taken over
    Center center;
  };

  explicit Ledger(const Space &space)
      : space_(space), metric_(space.metric.unmetered()), cloud_(metric_) {}
  Ledger(const Ledger &) = delete;
  Ledger &operator=(const Ledger &) = delete;

  // In label order.
  [[nodiscard]] const std::vector<Entry> &entries() const { return entries_; }
  [[nodiscard]] const std::vector<Label> &opened() const { return opened_; }
  [[nodiscard]] const std::vector<Label> &closed() const { return closed_; }
  [[nodiscard]] std::uint64_t recourse() const { return recourse_; }
  [[nodiscard]] std::vector<Center> centers() const;
  // Null unless the label is open.
  [[nodiscard]] const Entry *find(Label label) const;

  // As dc_assign.
  void assign(const double *positions, std::size_t count, Label *labels, double *distances) const;

  // Records a step's net change. If it throws, nothing is recorded.
  void record(const Solution &solution);
  void record_no_change() noexcept;

  void save(Writer &out) const;
  void load(Reader &in, Key next_key);

 private:
  [[nodiscard]] Index successor(const Center &center, const Solution &solution,
                                const std::vector<bool> &taken) const;
  [[nodiscard]] Cloud cloud_of(const std::vector<Entry> &entries) const;
  [[nodiscard]] Center load_center(Reader &in) const;

  const Space &space_;
  Metric metric_;
  std::vector<Entry> entries_;
  Cloud cloud_;
  std::vector<Label> opened_;
  std::vector<Label> closed_;
  Label next_label_ = 1;
  std::atomic<std::uint64_t> recourse_{0};  // dc_recourse cannot report that the engine is busy
};

}  // namespace dc
