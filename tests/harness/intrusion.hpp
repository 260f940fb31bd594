// Calls an engine from inside its own callback.
#pragma once

#include "dyncluster.h"

namespace harness {

// Tries every call that returns a status, and then tries to destroy the engine. Returns the name of
// the first call that did not give DC_ERR_BUSY, or null.
const char *first_admitted_call(dc_engine *engine);

}  // namespace harness
