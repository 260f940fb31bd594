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
