# Sourced by the scripts beside it.
# shellcheck shell=bash
# shellcheck source=bindings/conformance/environment.sh
source "$(dirname "$0")/../conformance/environment.sh"
package=$bindings/julia
julia=$("$package/find-julia")
export PATH=${julia%/*}:$PATH

# Whatever Julia writes stays out of the user's own depot. The colon keeps Julia's own on the path,
# without which it compiles its standard library again, for minutes.
depot=$scratch/depot
export JULIA_DEPOT_PATH=$depot:
unset DYNCLUSTER_LIBRARY JULIA_LOAD_PATH

run_julia() {
  julia --startup-file=no --depwarn=error --project="$package" "$@"
}
