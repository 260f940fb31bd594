// Where demand has been, and when: each live point's time of arrival, and a bounded sample of the
// points that have left.
//
// Method. A stay is kept with a chance in proportion to its largest share in the demand of any span
// that ends now, and stands for its weight over that chance. So every horizon, short or long, has
// about the same number of points. A full memory is thinned by systematic sampling.
// Cost. A hash for each point that leaves, and a few operations for each that is kept.
#pragma once

#include <algorithm>
#include <vector>

#include "base/bytes.hpp"
#include "model/solution.hpp"

namespace dc::kmedian {

class PastDemand {
 public:
  // Of a point that has left.
  struct Stay {
    double weight;
    double from;
    double to;
    double share;  // of the demand, when it left
  };

  PastDemand(const Space &space, const Solution &solution);

  // Without a price, time is counted in steps.
  [[nodiscard]] double duration() const { return clock_->priced ? space_.duration : 1; }
  // Once a step has ended, these take in its whole duration.
  [[nodiscard]] double now() const { return clock_->now; }
  [[nodiscard]] double age() const { return clock_->now - clock_->origin; }

  [[nodiscard]] double age_of(Index point) const {
    return std::max(now() - arrivals_[point], duration());
  }
  [[nodiscard]] const std::vector<Stay> &stays() const { return stays_.all(); }
  [[nodiscard]] const double *position(Index stay) const {
    return positions_.data() + stay * space_.metric.dimension();
  }
  // How long the live points have been here, on average. There must be one.
  [[nodiscard]] double mean_age() const;
  // How long the points that have left stayed, on average by weight. 0 if none has.
  [[nodiscard]] double mean_stay() const;
  // The most stays that it keeps.
  [[nodiscard]] double capacity() const;

  void begin_step(double total_weight);
  void point_added() { arrivals_.push_back(now()); }
  void point_leaving(Index point);
  // Setting or lifting the price changes the unit of time, and so starts afresh.
  void options_changed();
  void end_step();

  void reserve(Index points) { arrivals_.reserve(points); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(arrivals_, stays_, positions_); }
  void save(Writer &out) const;
  void load(Reader &in);
  // Knows nothing but that the live points are here now.
  void forget();

 private:
  struct Clock {
    double now = 0;
    double origin = 0;  // when there was first a point
    bool priced = false;
  };

  void restart_clock();
  void thin();
  [[nodiscard]] std::vector<double> chances_to_stay() const;

  const Space &space_;
  const Solution &solution_;
  Durable<Clock> clock_;
  DurableVector<double> arrivals_;  // by point
  DurableVector<Stay> stays_;
  DurableVector<double> positions_;  // of the stays, one after another

  // As the present step found them.
  double total_weight_ = 0;
  double service_cost_ = 0;
  double capacity_ = 0;
};

}  // namespace dc::kmedian
