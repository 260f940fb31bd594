// One pass over all points or all sites, which weighs the mass within a radius of each.
//
// The mass lies on a few *sources*: witnesses with their weights, or sites with the fractions to
// which they are open.
#pragma once

#include <vector>

#include "kcenter/bound/screen.hpp"
#include "model/solution.hpp"

namespace dc::radius {

class Sweep {
 public:
  Sweep(const Space &space, const Solution &solution)
      : space_(space), solution_(solution), sources_(space.metric), screen_(space) {}

  void clear();
  void add(const Cloud &cloud, Index index, double mass);
  [[nodiscard]] const Cloud &sources() const { return sources_; }
  [[nodiscard]] double mass(Index source) const { return masses_[source]; }

  void start(const Question &question);
  // Weighs the next part of the table, unless none is left.
  bool advance();
  // The entries of that part that are of note, and perhaps a few more.
  [[nodiscard]] const std::vector<Index> &suspects() const { return suspects_; }
  // The entries that the pass has read, and their share of the table.
  [[nodiscard]] Index read() const { return next_; }
  [[nodiscard]] double progress() const { return static_cast<double>(next_) / table().size(); }
  // An entry, to measure against the sources. Valid until the next call.
  Probe probe(Index entry) { return {table().cloud().read(entry, scratch_), question_.role}; }
  // For the rest of the pass.
  void set_mass(Index source, double mass);

 private:
  // Points of one cluster that wait to be weighed, and the sources that can be near them.
  struct Batch {
    Cloud cloud;
    std::vector<Index> points;
    std::vector<Index> sources;
  };

  [[nodiscard]] const Table &table() const {
    return question_.role == Role::kSite ? space_.sites() : space_.points;
  }
  bool prepare_batches();
  bool advance_in_order();
  bool advance_by_cluster();
  Batch *fill_batch();
  void weigh(const Cloud &cloud, Span span, const std::vector<Index> &sources);

  const Space &space_;
  const Solution &solution_;
  Cloud sources_;
  std::vector<double> masses_;
  std::vector<Index> every_source_;
  Screen screen_;

  Question question_{};
  bool screened_ = false;
  bool by_cluster_ = false;
  Index next_ = 0;              // the first entry that the pass has not read
  std::vector<Batch> batches_;  // by center
  std::vector<Index> suspects_;
  std::vector<double> loads_;
  Neighbors neighbors_;
  Coordinates scratch_;
};

}  // namespace dc::radius
