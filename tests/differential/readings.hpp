// The calls that read an engine, each held to the model. A new one joins in readings.cpp.
#pragma once

#include "harness/audit.hpp"
#include "harness/dice.hpp"

namespace harness {

// Only one, since readers differ in which caches they rebuild. The engine must be in the state that
// the audit last saw.
void check_any_reading(const dc_engine *engine, const Audit &audit, Dice &dice);

}  // namespace harness
