// The module's functions. Each table is in the file of its name.
#pragma once

#include "interpreter.h"

extern PyMethodDef lifetime_functions[], update_functions[], result_functions[],
    assignment_functions[], view_functions[], plan_functions[];
