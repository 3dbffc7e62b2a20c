# macOS from Linux, with Zig's compiler, which has the C headers and libc++ but no frameworks. scripts/compile-macos
# sets CMAKE_SYSTEM_PROCESSOR and the compilers.
set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_VERSION 20)
set(CMAKE_OSX_SYSROOT "")
set(CMAKE_INSTALL_NAME_TOOL true)
set(CMAKE_FIND_ROOT_PATH /nonexistent)
set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES CMAKE_SYSTEM_PROCESSOR)
set(DURER_LEAVE_SDL_UNLINKED ON)
include(${CMAKE_CURRENT_LIST_DIR}/target_libraries_only.cmake)
