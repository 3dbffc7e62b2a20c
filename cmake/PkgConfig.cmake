include_guard()
if(NOT CMAKE_CROSSCOMPILING)
  find_package(PkgConfig QUIET)
endif()

# Makes PkgConfig::PREFIX and sets PREFIX_FOUND, where pkg-config has all of the modules that follow.
macro(durer_find_with_pkg_config prefix)
  if(PkgConfig_FOUND)
    pkg_check_modules(${prefix} QUIET IMPORTED_TARGET ${ARGN})
  endif()
endmacro()
