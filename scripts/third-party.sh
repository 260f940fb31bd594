# shellcheck shell=bash
# Builds GLPK and cmocka from Debian's sources, for compilers that Debian has no builds for. They are
# kept in a cache outside the tree. Source it after common.sh.

CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/dyncluster
SOURCES=$CACHE/sources

# Unpacks the sources, with an apt of its own so that the system's settings stay as they are.
fetch_sources() {
  [[ ! -e $SOURCES/complete ]] || return 0
  need dpkg-dev
  rm -rf "$SOURCES"
  mkdir -p "$SOURCES/lists/partial"
  # shellcheck disable=SC2016 # apt expands these
  apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
    "Origin: $(dpkg-vendor --query vendor)" | sort -u >"$SOURCES/sources.list"
  local apt=(apt-get -qq -o "Dir::Etc::SourceList=$SOURCES/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$SOURCES/lists" -o "Dir::Cache=$SOURCES" -o APT::Sandbox::User="$(id -un)")
  (cd "$SOURCES" && "${apt[@]}" update && "${apt[@]}" source glpk cmocka highway) >/dev/null
  touch "$SOURCES/complete"
}

# build_glpk PREFIX C_COMPILER [FLAG...]   A reentrant static library that needs no other.
# Its own build takes three times as long, and does not know MinGW.
build_glpk() {
  [[ ! -e $1/lib/libglpk.a ]] || return 0
  fetch_sources
  local source=("$SOURCES"/glpk-*/src)
  local folders=("${source[0]}" "${source[0]}"/*/)
  mkdir -p "$1"/{objects,include,lib}
  cp "${source[0]}/glpk.h" "$1/include"
  (
    cd "$1/objects" || exit
    printf '%s\0' "${source[0]}"/*/*.c | xargs -0 -n 20 -P "$JOBS" "$2" -c -std=gnu11 -O2 -w -fPIC \
      -DTLS=_Thread_local -DHAVE_SYS_TIME_H -DHAVE_GETTIMEOFDAY "${folders[@]/#/-I}" "${@:3}"
    "$("$2" -print-prog-name=ar)" rcs ../lib/libglpk.a ./*.o
  )
  rm -r "$1/objects"
}

# build_cmocka PREFIX CMAKE_OPTION...
build_cmocka() {
  [[ ! -e $1/include/cmocka.h ]] || return 0
  fetch_sources
  {
    cmake -S "$SOURCES"/cmocka-*/ -B "$1/cmocka" -DCMAKE_INSTALL_PREFIX="$1" "${@:2}" \
      -DCMAKE_INSTALL_LIBDIR=lib -DWITH_EXAMPLES=OFF &&
      cmake --build "$1/cmocka" --target install
  } &>"$1/cmocka.log" || { tail "$1/cmocka.log" && return 1; }
  rm -rf "$1/cmocka"
}
