# The set-up that examples/run, tests/run and .ci/run share. It writes to standard error only.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${FACETRY_BUILD_DIR:-$root/build}
jobs=$(getconf _NPROCESSORS_ONLN)
if command -v nproc >/dev/null; then jobs=$(nproc); fi
jobs=${FACETRY_JOBS:-$jobs}

# Debian packages. In PACKAGE:COMMAND, the command from any other source will do as well.
program_packages=(g++:c++ make:make cmake:cmake libeigen3-dev libcli11-dev)
test_packages=(catch2 libgmp-dev libboost-dev lrslib:lrs libcdd-tools:cddexec_gmp qhull-bin:qconvex nauty:dreadnaut)

say() { echo "facetry: $*" >&2; }

is_installed() {
  if [[ $1 == *:* ]] && command -v "${1#*:}" >/dev/null; then return 0; fi
  [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "${1%%:*}" 2>/dev/null) == installed* ]]
}

# Where it cannot install, it says so and goes on: CMake fetches Eigen, CLI11 and Catch2 itself.
install_missing() {
  local entry missing=() as_root=(env)
  for entry in "$@"; do
    is_installed "$entry" || missing+=("${entry%%:*}")
  done
  ((${#missing[@]} > 0)) || return 0
  if ! command -v apt-get >/dev/null; then
    say "there is no apt-get here; going on with what is installed of: ${missing[*]}"
    return 0
  fi
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "going on without some packages; to install them, run as root: apt-get install ${missing[*]}"
      return 0
    fi
    as_root=(sudo env)
  fi
  say "installing ${missing[*]}"
  local apt=("${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  "${apt[@]}" update >&2 || say "apt-get update failed; trying the package lists that are here"
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >&2 </dev/null
}
