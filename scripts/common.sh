# Shared by the scripts: installs what is missing, and builds. Sourced, not run.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

library_packages=(libsdl2-dev libimgui-dev libtinyobjloader-dev libstb-dev libhwy-dev libglm-dev libmeshoptimizer-dev
  libcli11-dev nlohmann-json3-dev libutf8proc-dev libjpeg-dev libtiff-dev libwebp-dev libdraco-dev fonts-roboto-unhinted doctest-dev
  libpugixml-dev libminizip-dev zlib1g-dev libzstd-dev liblz4-dev liblaszip-dev libtinyexr-dev libassimp-dev libocct-data-exchange-dev)
fetch_packages=(git ca-certificates)
build_packages=(g++ cmake ninja-build pkg-config "${library_packages[@]}")
# Only Debian 12 and 13 are known to have every library. Elsewhere CMake may have to fetch some.
grep -qsE '^VERSION_CODENAME=(bookworm|trixie)$' /etc/os-release || build_packages+=("${fetch_packages[@]}")
test_packages=(xvfb libxtst-dev)

processors() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# Where there is no apt-get. The compiler is left for CMake to find, since Visual Studio's is not on the path.
require_tools() {
  if ! command -v cmake >/dev/null && command -v brew >/dev/null; then brew install cmake ninja >&2; fi
  command -v cmake >/dev/null && command -v git >/dev/null && return
  echo "Install CMake 3.22 or later, git and a C++20 compiler, then run this again." >&2
  exit 1
}

# Sets `missing` to those of the packages that are still to be installed. A library that the release does not have is
# left out, because CMake fetches it.
find_missing() {
  local package installed known=
  installed=$(dpkg-query -W -f='${db:Status-Abbrev}${Package} ' "$@" 2>/dev/null || true)
  missing=()
  for package in "$@"; do [[ $installed == *"ii $package "* ]] || missing+=("$package"); done
  ((${#missing[@]} > 0)) && [[ -n $(apt-get indextargets 'Identifier: Packages') ]] || return 0
  known=$(apt-cache show --no-all-versions "${missing[@]}" 2>/dev/null | sed -n 's/^Package: //p' | tr '\n' ' ' || true)
  set -- "${missing[@]}"
  missing=()
  for package in "$@"; do
    [[ " ${library_packages[*]} " == *" $package "* && " $known" != *" $package "* ]] || missing+=("$package")
  done
}

install_packages() {
  command -v apt-get >/dev/null || { require_tools; return; }
  local missing as_root=()
  find_missing "$@"
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Updating the list of packages" >&2
  "${as_root[@]}" apt-get update -qq >&2
  find_missing "$@"
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# build_project SOURCE FOLDER TARGET [CMAKE_OPTION...]. Everything goes to standard error, which leaves standard output
# to the program.
build_project() {
  local source=$1 folder=$2 target=$3 generator=()
  shift 3
  if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null && command -v c++ >/dev/null; then generator=(-G Ninja); fi
  [[ -f $folder/CMakeCache.txt ]] || echo "Building in $folder, which takes some minutes the first time" >&2
  cmake -S "$source" -B "$folder" ${generator[@]+"${generator[@]}"} --log-level=WARNING "$@" >&2
  # Visual Studio has no target named "all", and chooses the configuration only now.
  [[ $target != all ]] || target=
  cmake --build "$folder" --config Release --parallel "$(processors)" ${target:+--target "$target"} >&2
}

# build FOLDER TARGET [CMAKE_OPTION...]
build() { build_project "$root" "$root/$1" "${@:2}"; }
