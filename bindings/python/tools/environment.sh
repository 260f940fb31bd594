# Sourced by check, play and overhead. Keeps a virtual environment with the package in it, linked to
# the installed library so that nothing is compiled twice, and puts that environment on PATH.
# shellcheck shell=bash source=bindings/conformance/environment.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../conformance/environment.sh"

need python3
if ! python3 -c 'import ensurepip, os, sys, sysconfig
sys.exit(sys.version_info < (3, 10) or not os.path.exists(sysconfig.get_path("include") + "/Python.h"))'
then
  echo "$0: skipped, since it needs Python 3.10 or later, python3-venv and python3-dev" >&2
  exit 77
fi

package=$bindings/python
venv=$package/build/venv
"$venv/bin/pip" --version &>/dev/null || python3 -m venv --clear "$venv"
export PATH=$venv/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
unset PYTHONPATH

is_current() {
  [[ $(cat "$venv/prefix" 2>/dev/null) == "$prefix" ]] &&
    [[ -z $(find "$package"/{native,src,pyproject.toml,CMakeLists.txt} "$bindings/../include" \
      -type f -newer "$venv/prefix") ]]
}

if ! is_current; then
  CMAKE_ARGS=-DDYNCLUSTER_USE_INSTALLED=ON CMAKE_PREFIX_PATH=$prefix \
    depend_as_readme_says "$package/README.md" >&2
  echo "$prefix" >"$venv/prefix"
fi
