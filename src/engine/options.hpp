// The defaults of dc_options, and which combinations can be honoured.
#pragma once

#include "dyncluster.h"

namespace dc {

dc_options default_options();

struct OptionsProblem {
  dc_status status = DC_OK;
  const char *sentence = nullptr;  // static
};

// For options of full size.
OptionsProblem find_problem(const dc_options &options);

}  // namespace dc
