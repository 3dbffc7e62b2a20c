# Shared by the scripts that build for another platform. Sourced, not run.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
cross_packages=(g++ cmake ninja-build dpkg-dev libutfcpp-dev fonts-roboto-unhinted)
sources=${XDG_CACHE_HOME:-$HOME/.cache}/durer-sources
export PKG_CONFIG_LIBDIR=/nonexistent  # this machine's own libraries are of no use

# Sets library_options to point CMake at the libraries' sources, which come once from Debian's source packages. apt gets
# lists of its own for that, so the system's are left alone.
get_library_sources() {
  local pair name options=(-qq -o "Dir::Etc::SourceList=$sources/apt/list" -o Dir::Etc::SourceParts=/nonexistent
    -o "Dir::State::Lists=$sources/apt/lists" -o "Dir::Cache=$sources/apt" -o APT::Sandbox::User=root)
  library_options=()
  for pair in SDL2:libsdl2 IMGUI:imgui HIGHWAY:highway TINYOBJLOADER:tinyobjloader MESHOPTIMIZER:meshoptimizer GLM:glm \
    STB:libstb UTF8PROC:utf8proc CLI11:cli11 JSON:nlohmann-json3 DOCTEST:doctest DRACO:draco PUGIXML:pugixml \
    ZLIB:zlib ZSTD:libzstd LZ4:lz4 WEBP:libwebp ASSIMP:assimp; do
    name=${pair#*:}
    library_options+=("-DFETCHCONTENT_SOURCE_DIR_${pair%:*}=$sources/$name")
    [[ ! -d $sources/$name ]] || continue
    if [[ ! -d $sources/apt ]]; then
      mkdir -p "$sources/apt/lists/partial"
      apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Origin: Debian' 'Component: main' \
        'Label: Debian' | sort -u > "$sources/apt/list"
      apt-get "${options[@]}" update >&2
    fi
    rm -rf "$sources/new" && mkdir "$sources/new"
    (cd "$sources/new" && apt-get "${options[@]}" source "$name" > /dev/null 2>&1 && mv ./*/ "$sources/$name") ||
      { echo "The source package $name could not be had. These scripts need Debian 12." >&2; rm -rf "$sources/apt"; exit 1; }
  done
  rm -rf "$sources/apt" "$sources/new"
}

# cross_build FOLDER TARGET TOOLCHAIN [CMAKE_OPTION...]. The libraries are built once for each FOLDER, beside their
# sources. They use a copy of cmake/, so that every checkout shares them and a change to it still rebuilds them.
cross_build() {
  local name=$1 target=$2 toolchain=$3 file
  shift 3
  get_library_sources
  (cd "$root" && find cmake -type f) | while read -r file; do
    cmp -s "$root/$file" "$sources/built/$file" || install -D -m 644 "$root/$file" "$sources/built/$file"
  done
  build_project "$sources/built/cmake/libraries" "$sources/built/$name" all \
    --no-warn-unused-cli --toolchain "${toolchain/#"$root"\/cmake/$sources/built/cmake}" "${library_options[@]}" "$@"
  build "$name" "$target" --toolchain "$toolchain" "-DDURER_BUILT_LIBRARIES=$sources/built/$name" "$@"
}
