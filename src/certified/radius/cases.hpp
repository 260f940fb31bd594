// A proof by cases, for small inputs on which the relaxation is too weak.
//
// It names up to 64 witnesses, lists the largest sets of them that one site covers, and has tried
// every choice of k such sets. It holds until a witness leaves, or a new site covers a set that
// lies within none on the list.
#pragma once

#include <vector>

#include "bounds/radius/incidence.hpp"
#include "bounds/radius/witnesses.hpp"

namespace dc::radius {

class CaseProof {
 public:
  enum class Outcome { kProved, kCovered, kUnknown };

  CaseProof(const Space &space, Pool &pool);

  // As Certificate::radius, but for whole centers only.
  [[nodiscard]] double radius() const { return *radius_; }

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

  bool add_missed_point();
  void list_choices();
  Outcome branch(Set uncovered, Index centers, std::size_t first, const Budget &budget);
  void keep_largest(std::size_t first);
  void adopt();

  const Space &space_;
  Pool &pool_;
  Durable<double> radius_;
  WitnessList witnesses_;
  DurableVector<Set> sets_;

  Incidence incidence_;
  std::vector<Choice> choices_;  // a stack: those of each level of the search, outermost first
  std::vector<Index> cover_;
  std::vector<std::uint8_t> covered_;
};

}  // namespace dc::radius
