// What a dc_engine is.
#pragma once

#include <memory>

#include "api/gate.hpp"
#include "engine/engine.hpp"

struct dc_engine {
  explicit dc_engine(std::unique_ptr<dc::Engine> engine) : core(std::move(engine)) {}

  dc::Gate gate;
  std::unique_ptr<dc::Engine> core;
};

namespace dc {

// For a reader that says why it fails. As `explain`.
template <class Body>
dc_status explaining(const dc_engine *engine, char *message, std::size_t capacity, Body body) {
  if (engine == nullptr)
    return report(DC_ERR_INVALID_ARGUMENT, "engine is NULL", message, capacity);
  report(DC_OK, "", message, capacity);
  return engine->gate.read(body, message, capacity);
}

}  // namespace dc
