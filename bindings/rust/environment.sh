# Sourced by the scripts beside it.
# shellcheck shell=bash
# shellcheck source=bindings/conformance/environment.sh
source "$(dirname "$0")/../conformance/environment.sh"
need cargo
package=$bindings/rust

run_example() {
  cargo run --quiet --locked --manifest-path "$package/Cargo.toml" "$@"
}
