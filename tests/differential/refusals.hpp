// The combinations of options that the library must refuse. A new rule joins in refusals.cpp.
#pragma once

#include "dyncluster.h"
#include "harness/dice.hpp"

namespace harness {

// Every way to check the options must refuse them, with a sentence that holds the word.
void expect_refused(const dc_options &options, const char *word);

// While the options break rules, expects a refusal that names one of those, and mends one. The
// matrix and the distance callback are yet to be set.
void refuse_and_mend(dc_options &options, Dice &dice);

}  // namespace harness
