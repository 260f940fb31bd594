// Takes GLPK's place when DYNCLUSTER_GLPK is off.
#include "lp/solver.hpp"

namespace dc::lp {

bool has_solver() { return false; }

Run run_simplex(Model & /*model*/, Method /*method*/, int /*iteration_limit*/) {
  fail(DC_ERR_UNSUPPORTED,
       "this needs GLPK, which the library was built without (DYNCLUSTER_GLPK=OFF)");
}

}  // namespace dc::lp
