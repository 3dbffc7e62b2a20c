# Builds only the libraries, so that a build for another platform can keep them from one checkout to the next.
# Durer takes them from here with -DDURER_BUILT_LIBRARIES=THIS_BUILD_FOLDER.
cmake_minimum_required(VERSION 3.22)
project(durer_libraries LANGUAGES C CXX)
set(DURER_BUILD_TESTS ON)
include(../Platforms.cmake)
include(../Dependencies.cmake)

get_property(wrapped GLOBAL PROPERTY DURER_WRAPPED_LIBRARIES)
add_custom_target(sdl ALL DEPENDS SDL2-static)
export(TARGETS ${wrapped} SDL2-static sdl-build-options NAMESPACE durer:: FILE targets.cmake)

set(text "include(\${CMAKE_CURRENT_LIST_DIR}/targets.cmake)\nset(DURER_FONT [[${DURER_FONT}]])\n")
get_property(fetched GLOBAL PROPERTY DURER_FETCHED_LIBRARIES)
foreach(name IN LISTS fetched)
  string(APPEND text "set(${name}_SOURCE_DIR [[${${name}_SOURCE_DIR}]])\n")  # for their licences
endforeach()
file(GENERATE OUTPUT libraries.cmake CONTENT "${text}")
