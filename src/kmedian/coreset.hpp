// Weighted samples of the points, on which any centers cost about what they do on all of them.
//
// Method. Sensitivity sampling (Feldman and Langberg, 2011) around the open centers. Half of a
// sample goes by a point's share of the cost, and half by its share of its cluster, so heavy, far
// and lonely points are not missed. A point stands for its weight over its chance. The lot is a
// hash of the point's key, so a sample changes only where the input does, and holds all smaller
// samples of the same salt.
// Cost. One pass over the points, which measures no distance.
#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "model/solution.hpp"

namespace dc::kmedian {

// Amounts of cost are held below this, so that no sum or quotient of them overflows.
inline constexpr double kLargestCost = 1e290;

struct WeightedPoint {
  Index point;
  double weight;
};

class Sensitivity {
 public:
  Sensitivity() = default;
  // A center must be open.
  Sensitivity(const Space &space, const Solution &solution) { weigh(space, solution); }
  void weigh(const Space &space, const Solution &solution);

  // It suits the centers that it was made for, and is safe for any others of the same number.
  [[nodiscard]] Index centers() const { return count_of(clusters_); }
  [[nodiscard]] double cluster_weight(Index center) const { return clusters_[center].weight; }
  // How far the prices of a point's cluster are likely to reach.
  [[nodiscard]] double reach(const Solution &solution, Index point) const;

  // The point's weight in a sample of about `size` points, or 0 if it is not drawn.
  [[nodiscard]] double draw(const Space &space, const Solution &solution, Index point, double size,
                            std::uint64_t salt) const;
  // The whole of that sample.
  [[nodiscard]] std::vector<WeightedPoint> coreset(const Space &space, const Solution &solution,
                                                   double size, std::uint64_t salt) const;

  void save(Writer &out) const;
  void load(Reader &in);

 private:
  struct Cluster {
    double weight = 0;
    double cost = 0;
  };

  std::vector<Cluster> clusters_;
  double cost_ = 0;
};

}  // namespace dc::kmedian
