// A proof by cases, for when the relaxation is too weak and the input or k is small.
//
// It names up to 64 witnesses, lists the largest sets of them that one site covers, and has tried
// every choice of k such sets. It holds until a witness leaves, or a new site completes a cover.
#pragma once

#include <vector>

#include "kcenter/bound/incidence.hpp"
#include "kcenter/bound/witnesses.hpp"

namespace dc::radius {

class CaseProof {
 public:
  enum class Outcome { kProved, kCovered, kUnknown };

  CaseProof(const Space &space, const Solution &solution, WorkingSet &pool);

  // As Certificate::radius, but for whole centers only.
  [[nodiscard]] double radius() const { return *radius_; }

  // Witnesses outlast their proof, as the start of the next one, until they are dropped.
  [[nodiscard]] bool in_use() const { return !witnesses_.all().empty(); }

  // Decides whether k sites can be strictly within `radius` of all points, if the budget allows.
  Outcome decide(double radius, const Budget &budget);
  // After kCovered: such sites, as places in the pool.
  [[nodiscard]] const std::vector<Index> &cover() const { return cover_; }

  void point_leaving(Index point);
  void site_added(Index site);
  void drop();

  void rebuild() { witnesses_.rebuild(); }
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  using Set = std::uint64_t;  // of rows
  struct Choice {
    Set rows;
    Index site;
  };

  void add_old_witnesses();
  bool add_missed_point();
  void list_choices();
  Outcome branch(Set uncovered, Index centers, std::size_t first, const Budget &budget);
  void keep_largest(std::size_t first);
  void adopt();
  bool no_cover_includes(Set rows);
  [[nodiscard]] Index free_centers() const { return space_.options.k - solution_.pins(); }

  const Space &space_;
  const Solution &solution_;
  WorkingSet &pool_;
  Durable<double> radius_;
  WitnessList witnesses_;
  DurableVector<Set> sets_;

  Incidence incidence_;
  std::vector<Choice> choices_;  // a stack: those of each level of the search, outermost first
  std::vector<Index> cover_;
  std::vector<double> distances_;  // by point, to the cover
};

}  // namespace dc::radius
