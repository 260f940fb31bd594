// Holds an engine to the promises of dyncluster.h after each step, against the model.
#pragma once

#include <map>
#include <vector>

#include "harness/cheapest.hpp"
#include "harness/service_audit.hpp"

namespace harness {

// Holds the cost, the bound and the proof in the stats to `cost`, which the model has measured.
void check_claims(const dc_stats &stats, const Model &model, long double cost);

class Audit {
 public:
  explicit Audit(const dc_options &options) : model_(options) {}

  // Call it after every step that the engine accepts. Checks labels, recourse, sites, pins, the
  // number of centers, the cost, who is served by whom, and the proof.
  void follow(const dc_engine *engine, const Step &step);
  // The same after a dc_improve that failed, which may have changed only what is known.
  void follow_failure(const dc_engine *engine);

  // Checks the lower bound against brute force, and returns the optimum. For small inputs.
  [[nodiscard]] long double check_bound() const;
  // Searches for a solution that costs less than a bound which is no estimate. For any input.
  [[nodiscard]] Cheapest challenge_bound(std::size_t effort) const;

  [[nodiscard]] const Model &model() const { return model_; }
  [[nodiscard]] const View &view() const { return view_; }
  // In the order of the view's.
  [[nodiscard]] std::vector<Place> centers() const;

 private:
  [[nodiscard]] const Place *site_of(const View::Center &center) const;
  void follow_setting(const View &before, const Step &step);
  void take_given(const Step &step, View &before);
  void follow_planned(const View &before, const Step &step);
  void follow_labels(const View &before, bool planned);
  void check_forced(const View &before, const Step &step) const;
  void check_net_change(const View &before) const;
  void check_retired(const View &before) const;
  void check_sites() const;
  void check_counts() const;
  void check_assignments(const dc_engine *engine) const;

  Model model_;
  View view_;
  std::vector<double> what_if_;            // of the last plan
  bool improve_failed_ = false;            // since it last moved centers
  Assignment replayed_;                    // from the reassignments alone
  std::map<std::uint64_t, Place> places_;  // by label: the site as it was when the center opened
};

}  // namespace harness
