#include "base/meter.hpp"

#include "base/fiber.hpp"
#include "base/float_mode.hpp"

namespace dc {

void Meter::stop() {
  if (fiber_ != nullptr) {
    while (work_ >= next_stop_) fiber_->suspend();
    return;
  }
  next_stop_ = work_ + kReportEvery;
  const auto host_cancels = [this] {
    const HostFloatMode host_mode;
    return progress_(work_, user_) != 0;
  };
  if (progress_ != nullptr && host_cancels()) {
    fail(DC_ERR_CANCELLED, "the progress callback cancelled the call");
  }
}

}  // namespace dc
