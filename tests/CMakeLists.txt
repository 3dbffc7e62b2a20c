file(GLOB_RECURSE support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(durer_test_support OBJECT ${support_sources})
durer_compile_in_batches(durer_test_support ${support_sources})
durer_configure_target(durer_test_support)
durer_use_precompiled_header(durer_test_support)
durer_expose_folder(durer_test_support)
target_link_libraries(durer_test_support PUBLIC durer_app durer::doctest durer::stb durer::json)
target_compile_definitions(durer_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
set(program $<TARGET_FILE:durer>)
# Under qemu, a program that a test starts is not emulated unless the system is set up for that.
if(CMAKE_CROSSCOMPILING_EMULATOR AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
  file(GENERATE OUTPUT emulated_durer CONTENT "#!/bin/sh\nexec ${emulator} '${program}' \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  set(program ${CMAKE_CURRENT_BINARY_DIR}/emulated_durer)
endif()
target_compile_definitions(durer_test_support PRIVATE
  DURER_PROGRAM="${program}" DURER_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")

# Makes ctest report a test that this build cannot run as skipped.
function(durer_skip_test name reason)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "Skipped: ${reason}")
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "Skipped")
endfunction()

# One program for the .cpp files in and below the given folders.
function(durer_add_tests name)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  add_executable(${name} ${sources})
  durer_compile_in_batches(${name} ${sources} COLD .)
  durer_configure_target(${name})
  durer_use_precompiled_header(${name})
  target_link_libraries(${name} PRIVATE durer_test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 1800)
endfunction()

durer_add_tests(renderer_tests renderer shaders_cpu)
durer_add_tests(formats_tests formats)
target_link_libraries(formats_tests PRIVATE durer::meshoptimizer $<TARGET_NAME_IF_EXISTS:durer::laszip>)
durer_add_tests(app_tests app)
add_dependencies(app_tests durer)

durer_add_tests(library_tests library)
target_link_libraries(library_tests PRIVATE durer::durer)
add_dependencies(library_tests durer_examples)
target_compile_definitions(library_tests PRIVATE DURER_EXAMPLES_FOLDER="$<TARGET_FILE_DIR:flat_triangle>")

# A sanitized library cannot be linked into an ordinary program. The test reads ELF files.
if(NOT DURER_SANITIZE AND NOT CMAKE_CROSSCOMPILING AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_test(NAME installed_package COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DBUILD=${PROJECT_BINARY_DIR}
    -DCOMPILER=${CMAKE_CXX_COMPILER} "-DFLAGS=${CMAKE_CXX_FLAGS}" "-DGENERATOR=${CMAKE_GENERATOR}" -DMAKE=${CMAKE_MAKE_PROGRAM}
    -P ${CMAKE_CURRENT_SOURCE_DIR}/library/installed_package.cmake)
else()
  durer_skip_test(installed_package "it needs a native Linux build without sanitizers")
endif()

add_test(NAME layers COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -P ${CMAKE_CURRENT_SOURCE_DIR}/layers.cmake)

# The same script must find a cycle between a target's root and one of its folders.
set(cycle ${CMAKE_CURRENT_BINARY_DIR}/cycle)
file(WRITE ${cycle}/engine/root.h "#include \"engine/nested/folder/leaf.h\"\n")
file(WRITE ${cycle}/engine/nested/folder/leaf.h "#include \"engine/root.h\"\n")
add_test(NAME layers_finds_a_cycle COMMAND ${CMAKE_COMMAND} -DSOURCE=${cycle} -P ${CMAKE_CURRENT_SOURCE_DIR}/layers.cmake)
set_tests_properties(layers_finds_a_cycle PROPERTIES PASS_REGULAR_EXPRESSION "cycle among: engine/nested/folder.engine")

if(WIN32)
  file(CONFIGURE OUTPUT hanging_program.cpp CONTENT "#include <windows.h>\nint main() { Sleep(INFINITE); }\n")
  add_executable(hanging_program ${CMAKE_CURRENT_BINARY_DIR}/hanging_program.cpp)
  durer_add_tests(thumbnail_tests thumbnail)
  target_link_libraries(thumbnail_tests PRIVATE gdi32 ole32 uuid)
  add_dependencies(thumbnail_tests durer durer-thumbnail hanging_program)
endif()

add_subdirectory(benchmark)
add_subdirectory(fuzz)

find_package(X11 QUIET)
find_program(DURER_XVFB Xvfb)
if(TARGET X11::Xtst AND DURER_XVFB AND NOT APPLE)
  durer_add_tests(window_tests window)
  target_link_libraries(window_tests PRIVATE X11::X11 X11::Xtst)
  add_dependencies(window_tests durer)
  set_tests_properties(window_tests PROPERTIES RUN_SERIAL ON)
else()
  durer_skip_test(window_tests "they need Xvfb and libXtst")
endif()
