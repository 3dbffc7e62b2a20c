# Shared by the scripts: installs what is missing, and builds. Sourced, not run.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build pkg-config libsdl2-dev libimgui-dev libtinyobjloader-dev libstb-dev libhwy-dev
  libglm-dev libmeshoptimizer-dev libcli11-dev nlohmann-json3-dev libutf8proc-dev libtiff-dev libwebp-dev
  libtinygltf-dev fonts-roboto-unhinted doctest-dev)
test_packages=(xvfb libxtst-dev)

processors() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# Installs the Debian packages that are missing. Elsewhere, CMake fetches the libraries that it does not find.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    if ! command -v cmake >/dev/null && command -v brew >/dev/null; then brew install cmake ninja >&2; fi
    command -v cmake >/dev/null && command -v c++ >/dev/null && return
    echo "Install CMake 3.24 or later, git and a C++20 compiler, then run this again." >&2
    exit 1
  fi
  local missing=() as_root=() package
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Abbrev}' "$package" 2>/dev/null) == *ii* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# build FOLDER TARGET [CMAKE_OPTION...]. Everything goes to standard error, which leaves standard output to the program.
build() {
  local folder=$root/$1 target=$2 generator=()
  shift 2
  if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  cmake -S "$root" -B "$folder" ${generator[@]+"${generator[@]}"} --log-level=WARNING "$@" >&2
  cmake --build "$folder" --parallel "$(processors)" --target "$target" >&2
}
