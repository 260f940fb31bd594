# Sourced by the scripts beside it.
# shellcheck shell=bash
# shellcheck source=bindings/conformance/environment.sh
source "$(dirname "$0")/../conformance/environment.sh"
need go
package=$bindings/go

# Go's build cache does not notice a new answer from pkg-config, but it does notice this flag.
export CGO_LDFLAGS="${CGO_LDFLAGS:-} -L$libdir"

run_command() {
  go build -C "$package" -o "$scratch/command" "$1"
  "$scratch/command" "${@:2}"
}

# The checks all build in one way, so that the standard library is compiled once.
use_race_detector() {
  GOFLAGS="$(go env GOFLAGS) -race"
  export GOFLAGS GORACE=atexit_sleep_ms=0
}
