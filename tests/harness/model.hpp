// What an engine has been told, and the costs that follow from the definitions. It shares no code
// with the library, and measures in long double by other formulas.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "dyncluster.h"
#include "harness/step.hpp"

namespace harness {

// A point, a declared site or a center.
struct Place {
  Position position;
  double weight = 1;
  double opening_cost = 0;
  bool pinned = false;
  std::uint64_t arrival = 0;  // tells apart the holders of one id
};

// Whether the two differ by no more than rounding and this much.
bool agrees(long double found, long double wanted, long double noise);

class Model {
 public:
  // The options' matrix must outlive the model.
  explicit Model(const dc_options &options) : options_(options) {}

  // The step must be valid.
  void apply(const Step &step);
  // For a call that only the engine can tell was a step. A k or a beta of 0 stays as it is.
  void count_step(std::uint32_t k, double beta);

  [[nodiscard]] const dc_options &options() const { return options_; }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] const std::map<std::uint64_t, Place> &points() const { return points_; }
  // The position of each point that has left, or moved.
  [[nodiscard]] const std::vector<Position> &departed() const { return departed_; }
  [[nodiscard]] bool has_left(std::uint64_t id, const Position &position) const;
  // Where a center may open now.
  [[nodiscard]] const std::map<std::uint64_t, Place> &sites() const {
    return options_.sites == DC_SITES_DECLARED ? declared_ : points_;
  }

  [[nodiscard]] long double distance(const Position &point, const Position &site) const;
  // By the penalty and the radius.
  [[nodiscard]] long double paid(long double distance) const;
  // Infinite if there is no center.
  [[nodiscard]] long double nearest(const Position &point, const std::vector<Place> &centers) const;
  // The objective without opening costs, from each point's weight times what it pays. It may
  // reorder them.
  [[nodiscard]] long double total(std::vector<long double> &shares) const;
  [[nodiscard]] long double cost(const std::vector<Place> &centers) const;
  // By exhaustive search over the sites and the open centers, so for two dozen of them at most.
  [[nodiscard]] long double optimum(const std::vector<Place> &centers) const;

  // How far doubles may miss a distance, or a cost, that is nearly zero.
  [[nodiscard]] long double distance_noise() const;
  [[nodiscard]] long double cost_noise() const;

 private:
  void reconfigure(const Step &step);
  void extend_matrix(const Step &step);

  dc_options options_;
  std::shared_ptr<const std::vector<double>> extended_;  // the matrix, once it has grown
  std::map<std::uint64_t, Place> points_;
  std::map<std::uint64_t, Place> declared_;
  std::vector<Position> departed_;
  std::vector<std::uint64_t> departed_ids_;
  std::uint64_t steps_ = 0;
  std::uint64_t arrivals_ = 0;
};

}  // namespace harness
