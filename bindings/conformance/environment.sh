# Sourced by the bindings' scripts, whose first argument is the prefix of an installed library.
# Points the tools at that library, and gives the script a folder $scratch that goes when it exits.
# shellcheck shell=bash
set -euo pipefail
# shellcheck source=bindings/conformance/readme.sh
source "$(dirname "${BASH_SOURCE[0]}")/readme.sh"

# Ends the script as skipped unless every command is there.
need() {
  local tool
  for tool in "$@"; do
    if ! command -v "$tool" >/dev/null; then
      echo "$0: skipped, since $tool is not on PATH" >&2
      exit 77
    fi
  done
}

# Builds a C file against the library, and runs it with the other arguments.
run_c_program() {
  local flags
  need "${CC:-cc}"
  read -ra flags < <(pkg-config --cflags --libs dyncluster)
  "${CC:-cc}" -std=c11 -D_POSIX_C_SOURCE=200809L -O2 -Wall -Wextra -o "$scratch/program" "$1" "${flags[@]}"
  "$scratch/program" "${@:2}"
}

# Runs the README's first shell block in the current folder, with this clone in place of the user's.
depend_as_readme_says() {
  readme_block sh "$1" | sed "s|/path/to/dyncluster/bindings|$bindings|g" | bash -euo pipefail
}

need pkg-config
bindings=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
prefix=$(cd "${1:?usage: $0 PREFIX, where the library is installed}" && pwd)
pc_file=$(find "$prefix" -name dyncluster.pc -print -quit)
if [[ -z $pc_file ]]; then
  echo "$0: no dyncluster.pc under $prefix: run cmake --install first" >&2
  exit 1
fi
export PKG_CONFIG_PATH=${pc_file%/*}${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
libdir=$(pkg-config --variable=libdir dyncluster)
export LD_LIBRARY_PATH=$libdir${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
