// The defaults of dc_options, and which combinations can be honoured.
#pragma once

#include <optional>

#include "dyncluster.h"

namespace dc {

dc_options default_options();

struct OptionsProblem {
  struct Entry {
    std::size_t row;
    std::size_t column;
    double value;
  };

  dc_status status = DC_OK;
  const char *sentence = nullptr;  // static
  std::optional<Entry> entry;      // of the matrix, if one is at fault
};

// For options of full size.
OptionsProblem find_problem(const dc_options &options);
// The same, without reading the matrix.
OptionsProblem find_field_problem(const dc_options &options);

// Fails if there is a problem.
void require_none(const OptionsProblem &problem);

}  // namespace dc
