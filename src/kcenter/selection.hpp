// Some entries of a table of points or sites, copied for a search that measures them many times.
#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "base/random.hpp"
#include "model/solution.hpp"

namespace dc::radius {

// Names an entry of a table for as long as it stays there.
struct Name {
  Id id;
  Key key;
};

inline Name name_of(const Table &table, Index index) { return {table[index].id, table[index].key}; }

struct Weighted {
  Name name;
  double weight;
};

// Whether the entries are points in a true metric, so that what is far from a center is far from
// its whole cluster.
bool has_clusters(const Space &space, const Solution &solution, const Table &table);
// Nothing this far from a center is within `radius` of a point that is within `spread` of it.
double beyond_cluster(const Metric &metric, double spread, double radius);

// An *origin* is an index into the table, and a *place* one into the selection.
class Selection {
 public:
  Selection(const Space &space, const Solution &solution, const Table &table);

  // Starts again: with all of a small table, or a sample and what is remembered of a large one.
  // More may be chosen, and then lay_out gives them their places.
  void start(Random &random);
  void choose(Index origin);
  void lay_out();

  // The place of an entry, which joins the selection if need be.
  Index include(Index origin);
  // Adds a position that is in no table.
  Index append(const Cloud &other, Index index);
  // The entry is in the next selections too, until newer ones push it out.
  void remember(Index origin);

  [[nodiscard]] bool whole() const { return table_.size() <= most_whole_; }
  [[nodiscard]] Index size() const { return cloud_.size(); }
  [[nodiscard]] const Cloud &cloud() const { return cloud_; }
  // kNone for an appended position.
  [[nodiscard]] Index origin(Index place) const { return origins_[place]; }
  // Parts of the cloud, in order and apart, that hold all members within `radius` of the probe.
  const std::vector<Span> &spans_near(Probe from, double radius);

  void save(Writer &out) const;
  void load(Reader &in);

 private:
  struct Cluster {
    Index end = 0;  // of its places
    double spread = 0;
  };

  // Counts from the oldest.
  [[nodiscard]] const Name &remembered(Index n) const {
    return memory_[(*oldest_ + n) % memory_.size()];
  }
  void sort_by_cluster();

  const Space &space_;
  const Solution &solution_;
  const Table &table_;
  std::size_t sample_size_;
  std::size_t most_whole_;
  DurableVector<Name> memory_;  // a ring
  Durable<Index> oldest_;       // in the ring, once it is full

  Cloud cloud_;
  std::vector<Index> origins_;
  std::vector<Index> places_;      // by origin; kNone unless chosen
  std::vector<Cluster> clusters_;  // by center, or empty; later places are in none
  std::vector<Index> unsorted_;
  std::vector<Span> spans_;
  Row row_;
};

}  // namespace dc::radius
