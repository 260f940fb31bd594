#include "differential/saboteur.hpp"

#include <cmath>
#include <cstdlib>
#include <utility>

#include "harness/driver.hpp"
#include "harness/expect.hpp"
#include "harness/faulty_heap.hpp"
#include "harness/intrusion.hpp"

namespace harness {
namespace {

struct HostException {};

}  // namespace

bool Saboteur::strikes(Moment moment) {
  if (wanted_ != DC_OK) complaint_ = "a callback was called after one had failed";
  if (counts_.at(moment)++ != sabotage_.at || moment != sabotage_.moment) return false;
  admitted_ = first_admitted_call(engine_);
  return true;
}

double Saboteur::distance(const double *point, const double *site, std::size_t dimension,
                          void *user) {
  Saboteur &self = *static_cast<Saboteur *>(user);
  if (!self.strikes(kDistance)) return self.honest_(point, site, dimension, nullptr);
  const std::size_t manner = self.sabotage_.manner % 4;
  self.wanted_ = manner == 0 ? DC_ERR_INTERNAL : DC_ERR_CALLBACK;
  if (manner == 0) throw HostException{};
  if (manner == 1) return -2e-6;
  return manner == 2 && !self.has_penalty_ ? INFINITY : NAN;
}

std::int32_t Saboteur::progress(std::uint64_t work, void *user) {
  Saboteur &self = *static_cast<Saboteur *>(user);
  if (std::exchange(self.work_, work) >= work) self.complaint_ = "the reported work did not grow";
  if (!self.strikes(kReport)) return 0;
  self.wanted_ = DC_ERR_CANCELLED;
  return 1;
}

std::optional<dc_status> Saboteur::run(dc_engine *engine, const Call &call,
                                       const Sabotage &sabotage) {
  engine_ = engine;
  sabotage_ = sabotage;
  counts_ = {};
  work_ = 0;
  // Cleaning up may not need memory, so half of the time there is none for the rest of the call.
  const bool starve = sabotage.moment == kAllocation;
  const std::size_t end = sabotage.manner % 2 == 0 ? sabotage.at + 1 : SIZE_MAX;
  starve ? heap.restart(sabotage.at, end) : heap.restart();
  const dc_status status = heap.watch(call);
  counts_[kAllocation] = heap.requests;
  std::free(heap.not_grown);  // GLPK 5.0 forgets a block that it fails to grow
  sabotage_ = {};

  const dc_status wanted = std::exchange(wanted_, DC_OK);
  if (admitted_ != nullptr) expect(false, admitted_, " was admitted from a callback");
  if (complaint_ != nullptr) expect(false, complaint_);
  // A call may also do without the memory, as std::stable_sort does.
  if (heap.has_refused() && status == DC_ERR_OUT_OF_MEMORY) return std::nullopt;
  if (wanted == DC_OK) return status;
  expect_status(status, wanted);
  return std::nullopt;
}

}  // namespace harness
