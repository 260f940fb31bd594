// The centers as the caller knows them: labels, what the last step changed, and the recourse.
//
// What callers read changes only at the very end of a step that succeeds, and many threads may read
// it at once. Until then the step's openings and closings are pending, and may cancel out.
#pragma once

#include <atomic>
#include <map>
#include <vector>

#include "engine/records.hpp"
#include "model/solution.hpp"

namespace dc {

class Ledger final : public Labeller {
 public:
  struct Entry {
    Id origin;  // where the label was given; center.id differs once a twin has taken over
    Center center;
  };

  explicit Ledger(const Space &space) : space_(space) {}
  Ledger(const Ledger &) = delete;
  Ledger &operator=(const Ledger &) = delete;

  // In label order.
  [[nodiscard]] const std::vector<Entry> &entries() const { return entries_; }
  [[nodiscard]] const std::vector<Label> &opened() const { return opened_; }
  [[nodiscard]] const std::vector<Label> &closed() const { return closed_; }
  [[nodiscard]] std::uint64_t recourse() const { return recourse_; }
  [[nodiscard]] std::uint64_t given() const { return given_; }
  [[nodiscard]] Label next_label() const { return next_label_; }
  [[nodiscard]] std::vector<Center> centers() const;
  // Null unless the label is open.
  [[nodiscard]] const Entry *find(Label label) const;

  Label opening(const Center &center) override;
  std::optional<Key> closing(const Center &center) override;
  // The center that is about to open counts as having been open before this step.
  void give(Center center);
  // The open center with this key has been pinned or unpinned.
  void amend(Key key) { pending_.amended.push_back(key); }

  // A step ends with prepare, which labels the new centers, and then commit or abandon.
  void prepare(Solution &solution);
  void commit() noexcept;
  void abandon() noexcept { pending_ = {}; }

  // Between prepare and commit: whether the step changes which centers are open, and the entries
  // that it leads to, in label order.
  [[nodiscard]] bool changes() const { return !pending_.added.empty() || !pending_.closed.empty(); }
  [[nodiscard]] std::size_t next_size() const {
    return entries_.size() + pending_.added.size() - pending_.closed.size();
  }
  template <class Visit>
  void for_each_next(Visit visit) const {
    auto closed = pending_.closed.begin();
    for (const std::vector<Entry> *entries : {&entries_, &pending_.added}) {
      for (const Entry &entry : *entries) {
        const bool closes = closed != pending_.closed.end() && *closed == entry.center.label;
        if (closes) ++closed;
        if (!closes) visit(entry);
      }
    }
  }

  // For an invariant, after commit. It allocates nothing, since the step can no longer fail.
  [[nodiscard]] bool matches(const Solution &solution) const;

  void save(Writer &out) const;
  void load(Reader &in, std::uint32_t format, const Keys &keys);

 private:
  // What makes two centers the same one.
  using Identity = std::pair<Key, std::vector<double>>;

  struct Pending {
    std::multimap<Identity, Label> gone;  // closed, and with a label
    std::multimap<Identity, Key> fresh;   // open, and without one
    std::vector<Key> amended;
    std::vector<Entry> added;  // those given, and after prepare the fresh ones too
    // From prepare.
    std::vector<Center> updated;
    std::vector<Label> opened;
    std::vector<Label> closed;
  };

  [[nodiscard]] Identity identity_of(const Center &center) const;
  [[nodiscard]] std::size_t place_of(Label label) const;
  void count_recourse() noexcept;

  const Space &space_;
  std::vector<Entry> entries_;
  std::vector<Label> opened_;
  std::vector<Label> closed_;
  Label next_label_ = 1;
  std::uint64_t given_ = 0;                 // labels that cost no opening
  std::atomic<std::uint64_t> recourse_{0};  // dc_recourse cannot report that the engine is busy
  Pending pending_;
};

}  // namespace dc
