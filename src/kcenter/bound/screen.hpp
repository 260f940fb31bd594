// Rules out most entries of a Sweep in single precision, where distances are Euclidean.
//
// Every rounding errs toward suspicion: a site is given at least its true load, and a point at
// most.
#pragma once

#include <vector>

#include "base/aligned.hpp"
#include "kcenter/bound/screen_kernel.hpp"
#include "model/space.hpp"

namespace dc::radius {

// Asks for the sites that have more mass than the threshold strictly within the radius, or for the
// points that do not.
struct Question {
  Role role;  // of the entries
  double threshold;
  double radius;

  [[nodiscard]] bool notes(double load) const {
    return (load > threshold) == (role == Role::kSite);
  }
};

class Screen {
 public:
  explicit Screen(const Space &space, const ScreenKernel &kernel = screen_kernel())
      : space_(space), kernel_(kernel) {}

  // Returns false if the metric is another, or single precision is too coarse for these sources.
  bool prepare(const Question &question, const Cloud &sources, const std::vector<double> &masses);
  void set_mass(Index source, double mass);

  // Appends the members that may be of note, going by the chosen sources alone.
  void list_suspects(const Cloud &cloud, Span span, const std::vector<Index> &chosen,
                     std::vector<Index> &suspects);

 private:
  bool add_ball(const Cloud &sources, Index source);

  const Space &space_;
  const ScreenKernel &kernel_;
  bool of_sites_ = false;
  double scale_ = 0;           // of coordinates: it makes the radius 1
  double units_per_mass_ = 0;  // loads are whole numbers
  std::int32_t threshold_ = 0;
  Coordinates origin_;
  std::vector<float> middles_;
  std::vector<Ball> balls_;
  std::vector<float, CacheAligned<float>> room_;
  std::vector<std::int32_t> loads_;
};

}  // namespace dc::radius
