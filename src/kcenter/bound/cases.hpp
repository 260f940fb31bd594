// A proof by cases, for when the relaxation is too weak and the input or k is small.
//
// Method: branch and bound for set covering, with row generation. It names up to 64 witnesses,
// lists the largest sets of them that one site covers, and has tried every choice of k such sets
// and of outliers. It holds until a witness leaves, or a new site completes a cover.
// Cost: exponential in k at worst, so it runs on a budget.
#pragma once

#include <cstdint>
#include <vector>

#include "base/testing.hpp"
#include "kcenter/balls.hpp"

namespace dc::radius {

class CaseProof {
 public:
  struct Params {
    // Each proof adds to the witnesses of the last. Past this many, the next one starts from none.
    Index most_inherited = 48;
    // These two bound the time of an update that brings a new site.
    Index most_sets = 4096;
    double work_for_new_site = 1e5;
  };
  enum class Outcome { kProved, kCovered, kUnknown };

  CaseProof(const Space &space, const Solution &solution, WorkingSet &set);

  // As Certificate::radius, but for whole centers only.
  [[nodiscard]] double radius() const { return *radius_; }

  // Witnesses outlast their proof, as the start of the next one, until they are dropped.
  [[nodiscard]] bool in_use() const { return !witnesses_.empty(); }

  [[nodiscard]] const std::vector<Id> &witnesses() const { return witnesses_.all(); }

  // Decides whether k sites can be strictly within `radius` of all points, if the budget allows.
  Outcome decide(double radius, const Budget &budget);
  // After kCovered: such sites, as places in the working set.
  [[nodiscard]] const std::vector<Index> &cover() const { return cover_; }

  void point_leaving(Index point);
  void site_added(Index site);
  void drop();

  void rebuild() { cloud_ = gather(); }
  void check() const { DC_INVARIANT(radius() == 0 || cloud_ == gather()); }
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  using Set = std::uint64_t;  // of rows
  struct Choice {
    Set rows;
    Index site;
  };

  [[nodiscard]] Cloud gather() const;
  Index find_missed_point();
  void list_choices();
  Outcome branch(Set uncovered, Index centers, Index spared, std::size_t first,
                 const Budget &budget);
  void keep_largest(std::size_t first);
  void adopt();
  bool no_cover_includes(Set rows);

  const Space &space_;
  const Solution &solution_;
  WorkingSet &set_;
  Durable<double> radius_;
  DurableVector<Id> witnesses_;
  DurableVector<Set> sets_;
  Cloud cloud_;  // of the witnesses, while the radius is above 0

  Balls balls_;
  std::vector<Index> rows_;
  std::vector<Choice> choices_;  // a stack: those of each level of the search, outermost first
  std::vector<Index> cover_;
  std::vector<double> distances_;  // by point, to the cover
  Neighbors near_;
  Coordinates scratch_;
};

}  // namespace dc::radius
