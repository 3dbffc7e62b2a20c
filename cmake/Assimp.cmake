# Makes durer::assimp, if it is wanted and can be had. Windows and macOS have no system copy, so there it is fetched,
# and only the readers that Durer uses are built.
option(DURER_WITH_ASSIMP "Build the helper for FBX, COLLADA and others" ON)
if(NOT DURER_WITH_ASSIMP)
  return()
endif()

if(NOT WIN32 AND NOT APPLE)
  find_path(DURER_ASSIMP_FOLDER assimp/Importer.hpp)
  find_library(DURER_ASSIMP_LIBRARY assimp)
  if(DURER_ASSIMP_FOLDER AND DURER_ASSIMP_LIBRARY AND NOT CMAKE_CROSSCOMPILING)
    durer_wrap(assimp INCLUDE ${DURER_ASSIMP_FOLDER} LINK ${DURER_ASSIMP_LIBRARY})
  endif()
  return()
endif()

durer_fetch(assimp assimp/assimp v5.2.5 SOURCES_ONLY)
set(tree ${assimp_SOURCE_DIR})
set(assimp_sources "")
foreach(folder code/Common code/Material code/PostProcessing code/CApi code/AssetLib/3DS code/AssetLib/Collada
    code/AssetLib/FBX)
  file(GLOB_RECURSE found ${tree}/${folder}/*.cpp ${tree}/${folder}/*.cc)
  list(APPEND assimp_sources ${found})
endforeach()
list(FILTER assimp_sources EXCLUDE REGEX "Export[A-Za-z]*\\.cpp$")

# Each reader is left out by a definition, and its registry names them all.
file(READ ${tree}/code/Common/ImporterRegistry.cpp registry)
string(REGEX MATCHALL "ASSIMP_BUILD_NO_[A-Z0-9]+_IMPORTER" unused "${registry}")
list(REMOVE_DUPLICATES unused)
list(FILTER unused EXCLUDE REGEX "_(3DS|COLLADA|FBX)_")

set(ASSIMP_VERSION_MAJOR 5)
set(ASSIMP_VERSION_MINOR 2)
set(ASSIMP_VERSION_PATCH 5)
set(ASSIMP_PACKAGE_VERSION 0)
set(GIT_COMMIT_HASH 0)
configure_file(${tree}/revision.h.in ${assimp_BINARY_DIR}/revision.h)
configure_file(${tree}/include/assimp/config.h.in ${assimp_BINARY_DIR}/assimp/config.h)

durer_wrap(assimp INCLUDE ${tree}/include ${assimp_BINARY_DIR} SOURCES ${assimp_sources} LINK durer::minizip durer::pugixml)
target_include_directories(durer_assimp PRIVATE ${tree} ${tree}/code)
# Debian's source package leaves this library out.
if(NOT EXISTS ${tree}/contrib/utf8cpp/source/utf8.h)
  target_include_directories(durer_assimp PRIVATE /usr/include/utf8cpp)
endif()
target_compile_definitions(durer_assimp PRIVATE ${unused} ASSIMP_BUILD_NO_EXPORT ASSIMP_BUILD_NO_OWN_ZLIB)
target_compile_options(durer_assimp PRIVATE $<IF:$<BOOL:${MSVC}>,/bigobj,-w> $<$<BOOL:${MINGW}>:-Wa,-mbig-obj>)
set_target_properties(durer_assimp PROPERTIES CXX_STANDARD 17)
