# shellcheck shell=bash
# What the scripts share: installing what they need, and building. Source it from the root.

JOBS=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
CITIES=${DC_CITIES:-/usr/share/libtimezonemap/ui/cities15000.txt}

# What building the library takes. Every requirement goes by the name of its Debian package.
LIBRARY_PACKAGES=(g++ cmake ninja-build libglpk-dev libhwy-dev)

has_command() { command -v "$1" >/dev/null; }

has_header() {
  local prefix prefixes flags=(-E -x c++)
  IFS=: read -ra prefixes <<<"${CMAKE_PREFIX_PATH:-}:/opt/homebrew"
  for prefix in "${prefixes[@]}"; do flags+=("-I$prefix/include"); done
  "${CXX:-c++}" "${flags[@]}" - <<<"#include <$1>" &>/dev/null
}

# Looks for the thing itself and not the package, so that any way of installing it counts.
is_present() {
  case $1 in
    g++) has_command "${CXX:-c++}" ;;
    ninja-build) has_command ninja || has_command make ;;
    libglpk-dev) has_header glpk.h ;;
    libhwy-dev) has_header hwy/highway.h ;;
    libcmocka-dev) has_header cmocka.h ;;
    libtimezonemap-data) [[ -r $CITIES ]] ;;
    libclang-rt-dev) clang -fsanitize=address -x c -o /dev/null - <<<'int main(void) {}' ;;
    abigail-tools) has_command abidiff ;;
    dpkg-dev) has_command dpkg-source ;;
    g++-aarch64-linux-gnu) has_command aarch64-linux-gnu-g++ ;;
    g++-mingw-w64-x86-64-posix) has_command x86_64-w64-mingw32-g++-posix ;;
    qemu-user) has_command qemu-aarch64 ;;
    wine64) has_command wine64 || [[ -x /usr/lib/wine/wine64 ]] ;;
    python3-venv) python3 -c 'import ensurepip' ;;
    python3-dev) [[ -r $(python_include)/Python.h ]] ;;
    *) has_command "$1" ;;
  esac &>/dev/null
}

python_include() { python3 -c 'import sysconfig; print(sysconfig.get_path("include"))'; }

# Installs what is missing of these packages and the library's, or else names it and exits.
need() {
  local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
  for package in "${LIBRARY_PACKAGES[@]}" "$@"; do
    is_present "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  if has_command apt-get && has_command "${as_root[0]}"; then
    echo "Installing ${missing[*]}" >&2
    # One unreachable source fails the update, though the packages may well come from another.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" apt-get install -qq --no-install-recommends -o DPkg::Lock::Timeout=120 \
      "${missing[@]}" >/dev/null && return
  fi
  echo "Please install what these Debian packages provide, and run this again: ${missing[*]}" >&2
  if [[ ${missing[*]} == *libtimezonemap-data* ]]; then
    echo "For libtimezonemap-data, DC_CITIES may name cities15000.txt from geonames.org." >&2
  fi
  exit 1
}

# configure BUILD_DIR [CMAKE_OPTION...]
configure() {
  if has_command ninja; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
  cmake -S . -B "$1" --log-level=WARNING -DCMAKE_UNITY_BUILD=ON "${@:2}"
}

# configure_sanitized BUILD_DIR SANITIZERS
# Tracing every comparison for the fuzzers would slow numeric loops several times over.
configure_sanitized() {
  need libcmocka-dev clang libclang-rt-dev
  CC=clang CXX=clang++ configure "$1" -DDYNCLUSTER_SANITIZE="$2" -DDYNCLUSTER_WERROR=ON \
    -DCMAKE_BUILD_TYPE=Debug \
    -DCMAKE_{C,CXX}_FLAGS_DEBUG='-O1 -gline-tables-only -fno-sanitize-coverage=trace-cmp'
}

# configure_asan BUILD_DIR. One build serves both the tests and the fuzzers.
configure_asan() { configure_sanitized "$1" fuzzer-no-link,address,undefined; }

# build BUILD_DIR [TARGET...]
build() { cmake --build "$1" --parallel "$JOBS" ${2:+--target "${@:2}"}; }

# run_tests BUILD_DIR [CTEST_OPTION...]
run_tests() { (cd "$1" && ctest --parallel "$JOBS" --output-on-failure --no-tests=error "${@:2}"); }

# stage SUMMARY_FILE COMMAND...
# Runs a command, and notes how it ended and what it took. A failure does not stop later stages.
stage() {
  local TIMEFORMAT='%0R s, CPU %0U + %0S s' result=ok timing
  timing=$(mktemp)
  echo "======== ${*:2}"
  { time "${@:2}" 2>&1 || result=FAILED; } 2>"$timing"
  printf '%-6s  %-24s  %s\n' $result "$(<"$timing")" "${*:2}" >>"$1"
  rm "$timing"
}

# sum_up SUMMARY_FILE   Fails if a stage did.
sum_up() {
  echo "======== Summary, after $SECONDS s"
  cat "$1"
  ! grep -q ^FAILED "$1"
}
