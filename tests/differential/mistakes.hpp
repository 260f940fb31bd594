// Calls that must be refused. A new one joins in mistakes.cpp.
#pragma once

#include "harness/audit.hpp"
#include "harness/dice.hpp"

namespace harness {

// Makes one, and checks its status. Many are the next step with one thing wrong in it. The engine
// must be in the state that the audit last saw.
void make_mistake(dc_engine *engine, const Audit &audit, const Step &next, Dice &dice);

}  // namespace harness
