// The workloads of docs/guide/performance.md, as sequences of calls to dc_update.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "flags.hpp"
#include "support/must.h"

namespace bench {

struct Step {
  std::vector<std::uint64_t> leaving;
  std::vector<std::uint64_t> joining;
  std::vector<double> positions;
  std::vector<double> weights;

  void join(std::uint64_t id, const double *position, std::size_t dimension, double weight) {
    joining.push_back(id);
    positions.insert(positions.end(), position, position + dimension);
    weights.push_back(weight);
  }

  void apply(dc_engine *engine) const {
    must_succeed(engine, dc_update(engine, leaving.data(), leaving.size(), joining.data(),
                                   positions.data(), weights.data(), joining.size()));
  }
};

struct Sites {
  std::vector<double> positions;
  std::vector<double> opening_costs;

  void declare(dc_engine *engine) const;
};

// Step 0 is the first batch. A step is a function of its number, so a run can be played again.
class Workload {
 public:
  // The one that --stream names.
  static std::unique_ptr<Workload> open(const Flags &flags);
  Workload(const Workload &) = delete;
  Workload &operator=(const Workload &) = delete;
  virtual ~Workload() { stream_close(&rows_); }

  [[nodiscard]] const dc_options &options() const { return options_; }
  // After the first batch.
  [[nodiscard]] std::size_t steps() const { return steps_; }
  // Valid until the next call.
  const Step &step(std::size_t number);
  // None unless they are declared.
  [[nodiscard]] const Sites &sites() const { return sites_; }

 protected:
  Workload(const Flags &flags, const char *stream_name);
  virtual void make(std::size_t number, Step &step) const = 0;

  stream rows_{};
  dc_options options_{};
  std::size_t steps_ = 0;
  Sites sites_;

 private:
  void draw_sites(const Flags &flags);

  Step step_;
};

}  // namespace bench
