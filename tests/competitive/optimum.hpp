// The fractional optimum of a stream whose points lie at its sites, by GLPK. It shares no code with
// the library.
#pragma once

#include <glpk.h>

#include <memory>
#include <set>
#include <vector>

namespace harness {

// Between any two sites. A point is named by its site.
using Distances = std::vector<std::vector<double>>;
using Problem = std::unique_ptr<glp_prob, void (*)(glp_prob *)>;

// Whether the fractional k-center optimum is at least this radius.
bool radius_is_needed(const Distances &distances, const std::set<int> &points, int k,
                      double radius);

// For k-median, or for facility location if k is 0. Each solution starts from the one before.
class SumOptimum {
 public:
  SumOptimum(const Distances &distances, int k, double opening_cost);
  double of(const std::set<int> &points);

 private:
  bool tighten(int point);

  const Distances &distances_;
  int sites_;
  Problem problem_;
};

}  // namespace harness
