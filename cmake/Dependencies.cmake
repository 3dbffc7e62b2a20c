# Each library is taken from the system if it is there, and otherwise fetched at a version that Debian 12 or 13 has.
include(FetchContent)
include(${CMAKE_CURRENT_LIST_DIR}/PkgConfig.cmake)

# Fetches a repository. With SOURCES_ONLY, its own build is not used.
macro(durer_fetch name repository tag)
  set(subfolder "")
  if("${ARGN}" STREQUAL "SOURCES_ONLY")
    set(subfolder SOURCE_SUBDIR no-such-folder)
  endif()
  FetchContent_Declare(${name} GIT_REPOSITORY https://github.com/${repository}.git GIT_TAG ${tag} ${subfolder})
  FetchContent_MakeAvailable(${name})
  set_property(GLOBAL APPEND PROPERTY DURER_FETCHED_LIBRARIES ${name})
  # Only what we link to is built, and none of it is installed.
  if(NOT subfolder)
    set_property(DIRECTORY ${${name}_SOURCE_DIR} PROPERTY EXCLUDE_FROM_ALL ON)
  endif()
endmacro()

# Makes durer::NAME from a library's include folder and the targets or sources that go with it.
function(durer_wrap name)
  cmake_parse_arguments(PARSE_ARGV 1 wrap "" "" "INCLUDE;LINK;SOURCES;DEFINE")
  if(wrap_SOURCES)
    add_library(durer_${name} STATIC ${wrap_SOURCES})
    set(scope PUBLIC)
  else()
    add_library(durer_${name} INTERFACE)
    set(scope INTERFACE)
  endif()
  target_include_directories(durer_${name} SYSTEM ${scope} ${wrap_INCLUDE})
  target_link_libraries(durer_${name} ${scope} ${wrap_LINK})
  target_compile_definitions(durer_${name} ${scope} ${wrap_DEFINE})
  add_library(durer::${name} ALIAS durer_${name})
  set_target_properties(durer_${name} PROPERTIES EXPORT_NAME ${name})
  set_property(GLOBAL APPEND PROPERTY DURER_WRAPPED_LIBRARIES durer_${name})
endfunction()

set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)  # so that the variables set below override the libraries' options
set(CMAKE_POLICY_VERSION_MINIMUM 3.5)
set(BUILD_TESTING OFF)

find_package(glm QUIET)
if(glm_FOUND)
  durer_wrap(glm LINK glm::glm)
else()
  durer_fetch(glm g-truc/glm 0.9.9.8 SOURCES_ONLY)
  durer_wrap(glm INCLUDE ${glm_SOURCE_DIR})
endif()

# Vectors whose size is only known at run time cannot be members of a struct, which ours are.
# Later versions add SSE2 and three variants of AVX-512, which would nearly double the build. Those go by their bits
# (4, 6, 7 and 14), since earlier versions lack the names.
set(highway_definitions "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|0x40D0)")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  # Every such processor has NEON, but Highway's run-time choice would also ask for AES, which a Raspberry Pi 4 lacks.
  # The second definition is its only switch for that.
  list(APPEND highway_definitions HWY_COMPILE_ONLY_STATIC TOOLCHAIN_MISS_SYS_AUXV_H)
endif()
find_package(hwy 1.0.3 QUIET)
if(hwy_FOUND)
  durer_wrap(highway LINK hwy::hwy DEFINE ${highway_definitions})
else()
  durer_fetch(highway google/highway 1.0.3 SOURCES_ONLY)
  durer_wrap(highway INCLUDE ${highway_SOURCE_DIR} SOURCES ${highway_SOURCE_DIR}/hwy/targets.cc
    ${highway_SOURCE_DIR}/hwy/per_target.cc DEFINE ${highway_definitions} HWY_STATIC_DEFINE)
endif()

find_package(meshoptimizer QUIET)  # its version file takes only an exact match
if(meshoptimizer_FOUND AND meshoptimizer_VERSION VERSION_GREATER_EQUAL 0.18)
  durer_wrap(meshoptimizer LINK meshoptimizer::meshoptimizer)
else()
  durer_fetch(meshoptimizer zeux/meshoptimizer v0.18 SOURCES_ONLY)
  file(GLOB meshoptimizer_sources ${meshoptimizer_SOURCE_DIR}/src/*.cpp)
  durer_wrap(meshoptimizer INCLUDE ${meshoptimizer_SOURCE_DIR}/src SOURCES ${meshoptimizer_sources})
endif()

find_package(tinyobjloader QUIET)
if(TARGET tinyobjloader::tinyobjloader_double)
  durer_wrap(tinyobjloader LINK tinyobjloader::tinyobjloader_double)
else()
  durer_fetch(tinyobjloader tinyobjloader/tinyobjloader v2.0.0rc10 SOURCES_ONLY)
  durer_wrap(tinyobjloader INCLUDE ${tinyobjloader_SOURCE_DIR} SOURCES ${tinyobjloader_SOURCE_DIR}/tiny_obj_loader.cc
    DEFINE TINYOBJLOADER_USE_DOUBLE)
endif()

find_path(DURER_STB_FOLDER stb_image.h PATH_SUFFIXES stb)
if(DURER_STB_FOLDER)
  durer_wrap(stb INCLUDE ${DURER_STB_FOLDER})
else()
  durer_fetch(stb nothings/stb 8b5f1f37b5b75829fc72d38e7b5d4bcbf8a26d55 SOURCES_ONLY)
  durer_wrap(stb INCLUDE ${stb_SOURCE_DIR})
endif()

durer_find_with_pkg_config(UTF8PROC libutf8proc)
if(UTF8PROC_FOUND)
  durer_wrap(utf8proc LINK PkgConfig::UTF8PROC)
else()
  durer_fetch(utf8proc JuliaStrings/utf8proc v2.8.0 SOURCES_ONLY)
  durer_wrap(utf8proc INCLUDE ${utf8proc_SOURCE_DIR} SOURCES ${utf8proc_SOURCE_DIR}/utf8proc.c DEFINE UTF8PROC_STATIC)
endif()

# Without these, SDL builds with no word of it, and the program could never open a window.
function(durer_require_x11)
  find_package(X11 QUIET)
  find_path(DURER_XEXT_FOLDER X11/extensions/Xext.h HINTS ${X11_X11_INCLUDE_PATH})
  if(NOT X11_FOUND OR NOT X11_Xext_LIB OR NOT DURER_XEXT_FOLDER)
    message(FATAL_ERROR "The window needs SDL 2.0.22 or later, or X11's headers to build it with. Install one of these:\n"
      "  Debian, Ubuntu: libsdl2-dev, or libx11-dev and libxext-dev\n"
      "  Fedora, openSUSE: SDL2-devel, or libX11-devel and libXext-devel\n"
      "  Arch: sdl2-compat, or libx11 and libxext\n"
      "  Alpine: sdl2-dev, or libx11-dev and libxext-dev")
  endif()
endfunction()

find_package(SDL2 2.0.22 QUIET CONFIG)
if(DURER_LEAVE_SDL_UNLINKED)
  # For compiling for macOS without Apple's frameworks. The programs cannot run.
  durer_fetch(sdl2 libsdl-org/SDL release-2.26.5 SOURCES_ONLY)
  durer_wrap(sdl INCLUDE ${sdl2_SOURCE_DIR}/include LINK -Wl,-undefined,dynamic_lookup DEFINE SDL_MAIN_HANDLED)
elseif(SDL2_FOUND)
  durer_wrap(sdl LINK SDL2::SDL2 DEFINE SDL_MAIN_HANDLED)
else()
  set(SDL_SHARED OFF)
  set(SDL_STATIC ON)
  set(SDL_TEST OFF)
  set(SDL2_DISABLE_INSTALL ON)
  foreach(unused AUDIO LIBSAMPLERATE JOYSTICK HAPTIC HIDAPI POWER SENSOR LOCALE MISC VULKAN)
    set(SDL_${unused} OFF CACHE BOOL "")
  endforeach()
  # macOS and Wayland have no framebuffer to blit to, so SDL needs its renderer there.
  if(WIN32 OR EMSCRIPTEN)
    foreach(unused RENDER DIRECTX OPENGL OPENGLES)
      set(SDL_${unused} OFF CACHE BOOL "")
    endforeach()
  endif()
  if(UNIX AND NOT APPLE AND NOT CMAKE_CROSSCOMPILING)
    durer_require_x11()
  endif()
  durer_fetch(sdl2 libsdl-org/SDL release-2.26.5)
  # Cocoa video calls IOKit, which SDL links only for the joystick, haptic and power parts.
  durer_wrap(sdl LINK SDL2-static "$<$<PLATFORM_ID:Darwin>:-Wl,-framework,IOKit>" DEFINE SDL_MAIN_HANDLED)
endif()

# Dear ImGui changes its interface in any release, so only the range that has been tried is taken.
durer_find_with_pkg_config(IMGUI imgui>=1.86 imgui<1.91)
find_file(DURER_FONT Roboto-Medium.ttf PATHS /usr/share/fonts NO_CMAKE_FIND_ROOT_PATH
  PATH_SUFFIXES truetype/roboto/unhinted/RobotoTTF google-roboto TTF)
if(NOT IMGUI_FOUND OR NOT DURER_FONT)
  durer_fetch(imgui ocornut/imgui v1.86 SOURCES_ONLY)
endif()
if(IMGUI_FOUND)
  durer_wrap(imgui LINK PkgConfig::IMGUI)
else()
  set(imgui_sources imgui.cpp imgui_draw.cpp imgui_tables.cpp imgui_widgets.cpp)
  list(TRANSFORM imgui_sources PREPEND ${imgui_SOURCE_DIR}/)
  durer_wrap(imgui INCLUDE ${imgui_SOURCE_DIR} SOURCES ${imgui_sources})
  set_target_properties(durer_imgui PROPERTIES CXX_STANDARD 17)  # C++20 deprecates how it joins flags
endif()
if(NOT DURER_FONT)
  set(DURER_FONT ${imgui_SOURCE_DIR}/misc/fonts/Roboto-Medium.ttf)
endif()

find_package(CLI11 2.1 QUIET)
if(CLI11_FOUND)
  durer_wrap(cli11 LINK CLI11::CLI11)
else()
  durer_fetch(cli11 CLIUtils/CLI11 v2.1.2 SOURCES_ONLY)
  durer_wrap(cli11 INCLUDE ${cli11_SOURCE_DIR}/include)
endif()

find_package(nlohmann_json 3.9 QUIET)
if(nlohmann_json_FOUND)
  durer_wrap(json LINK nlohmann_json::nlohmann_json)
else()
  durer_fetch(json nlohmann/json v3.11.2 SOURCES_ONLY)
  durer_wrap(json INCLUDE ${json_SOURCE_DIR}/include)
endif()

find_package(pugixml 1.11 QUIET)
if(pugixml_FOUND)
  durer_wrap(pugixml LINK pugixml::pugixml)
else()
  durer_fetch(pugixml zeux/pugixml v1.13 SOURCES_ONLY)
  durer_wrap(pugixml INCLUDE ${pugixml_SOURCE_DIR}/src SOURCES ${pugixml_SOURCE_DIR}/src/pugixml.cpp)
endif()

durer_find_with_pkg_config(MINIZIP minizip zlib)
if(MINIZIP_FOUND)
  durer_wrap(minizip LINK PkgConfig::MINIZIP)
else()
  durer_fetch(zlib madler/zlib v1.3.1 SOURCES_ONLY)  # Earlier versions do not compile with Xcode 16.3.
  set(zlib_sources adler32.c crc32.c inffast.c inflate.c inftrees.c zutil.c deflate.c trees.c
    contrib/minizip/ioapi.c contrib/minizip/unzip.c)
  list(TRANSFORM zlib_sources PREPEND ${zlib_SOURCE_DIR}/)
  durer_wrap(minizip INCLUDE ${zlib_SOURCE_DIR} ${zlib_SOURCE_DIR}/contrib/minizip SOURCES ${zlib_sources})
  target_compile_definitions(durer_minizip PRIVATE USE_FILE32API)  # it is handed streams, and opens no files
endif()

durer_find_with_pkg_config(ZSTD libzstd)
if(ZSTD_FOUND)
  durer_wrap(zstd LINK PkgConfig::ZSTD)
else()
  durer_fetch(zstd facebook/zstd v1.5.7 SOURCES_ONLY)
  file(GLOB zstd_sources ${zstd_SOURCE_DIR}/lib/common/*.c ${zstd_SOURCE_DIR}/lib/decompress/*.c)
  durer_wrap(zstd INCLUDE ${zstd_SOURCE_DIR}/lib SOURCES ${zstd_sources})
  target_compile_definitions(durer_zstd PRIVATE ZSTD_DISABLE_ASM)
endif()

durer_find_with_pkg_config(LZ4 liblz4)
if(LZ4_FOUND)
  durer_wrap(lz4 LINK PkgConfig::LZ4)
else()
  durer_fetch(lz4 lz4/lz4 v1.10.0 SOURCES_ONLY)
  durer_wrap(lz4 INCLUDE ${lz4_SOURCE_DIR}/lib SOURCES ${lz4_SOURCE_DIR}/lib/lz4.c)
endif()

option(DURER_WITH_WEBP "Read WebP images, which SOG files also need" ON)
if(DURER_WITH_WEBP)
  durer_find_with_pkg_config(WEBP libwebp)
  if(WEBP_FOUND)
    durer_wrap(webp LINK PkgConfig::WEBP)
  else()
    durer_fetch(webp webmproject/libwebp v1.5.0 SOURCES_ONLY)
    set(tree ${webp_SOURCE_DIR}/src)
    file(GLOB webp_sources ${tree}/dec/*.c ${tree}/dsp/*.c ${tree}/utils/*.c)
    list(FILTER webp_sources EXCLUDE REGEX "(enc|cost|ssim|bit_writer)[a-z0-9_]*\\.c$")
    durer_wrap(webp INCLUDE ${tree} SOURCES ${webp_sources})
    target_include_directories(durer_webp PRIVATE ${webp_SOURCE_DIR})
  endif()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/Laszip.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Assimp.cmake)

# Debian's CMake package for Draco names programs that its library's package lacks, so the files are looked for.
find_path(DURER_DRACO_FOLDER draco/compression/decode.h)
find_library(DURER_DRACO_LIBRARY NAMES libdraco.a draco)
if(DURER_DRACO_FOLDER AND DURER_DRACO_LIBRARY)
  durer_wrap(draco INCLUDE ${DURER_DRACO_FOLDER} LINK ${DURER_DRACO_LIBRARY})
else()
  # Its own build makes tools and wants Python. The decoder is plain sources, and a header that lists its features.
  durer_fetch(draco google/draco 1.5.5 SOURCES_ONLY)
  set(draco_sources "")
  foreach(folder attributes compression core mesh metadata point_cloud)
    file(GLOB_RECURSE found ${draco_SOURCE_DIR}/src/draco/${folder}/*.cc)
    list(APPEND draco_sources ${found})
  endforeach()
  list(FILTER draco_sources EXCLUDE REGEX
    "(_test[a-z_]*|encode|encoder[a-z_]*|encoding|encoder_factory|_builder|mesh_(are_equivalent|cleanup|splitter|stripifier|utils))\\.cc$")
  file(CONFIGURE OUTPUT ${draco_BINARY_DIR}/draco/draco_features.h CONTENT [[
#define DRACO_MESH_COMPRESSION_SUPPORTED
#define DRACO_NORMAL_ENCODING_SUPPORTED
#define DRACO_STANDARD_EDGEBREAKER_SUPPORTED
#define DRACO_PREDICTIVE_EDGEBREAKER_SUPPORTED
#define DRACO_BACKWARDS_COMPATIBILITY_SUPPORTED
]])
  durer_wrap(draco INCLUDE ${draco_SOURCE_DIR}/src ${draco_BINARY_DIR} SOURCES ${draco_sources})
  set_target_properties(durer_draco PROPERTIES CXX_STANDARD 17)
endif()

if(DURER_BUILD_TESTS)
  find_package(doctest QUIET)
  if(doctest_FOUND)
    durer_wrap(doctest LINK doctest::doctest)
  else()
    durer_fetch(doctest doctest/doctest v2.4.9 SOURCES_ONLY)
    durer_wrap(doctest INCLUDE ${doctest_SOURCE_DIR})
  endif()
endif()
