# Everything that shortens the build: ccache, a precompiled header, unity builds, and less optimisation for cold code.

find_program(DURER_CCACHE ccache)
if(DURER_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER AND NOT MSVC)
  # Without these settings, ccache does not cache a file that uses a precompiled header.
  # Its depend mode saves preprocessing each file twice.
  set(CMAKE_CXX_COMPILER_LAUNCHER
    ${CMAKE_COMMAND} -E env CCACHE_DEPEND=1 CCACHE_SLOPPINESS=pch_defines,time_macros ${DURER_CCACHE})
endif()

# GCC collects its own garbage once its heap reaches this many KiB. The default of 128 MiB costs a tenth of the build.
add_compile_options("$<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=ggc-min-heapsize=524288>")

# All targets share one precompiled header. GCC's precompiled headers are unreliable when it runs on Windows.
if(DURER_BATCH_BUILD AND NOT CMAKE_HOST_WIN32)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/precompiled.cpp CONTENT "")
  add_library(durer_pch OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
  durer_configure_target(durer_pch)
  target_link_libraries(durer_pch PRIVATE durer::glm Threads::Threads)
  target_precompile_headers(durer_pch PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.h)
  target_compile_options(durer_pch PRIVATE "$<$<CXX_COMPILER_ID:Clang,AppleClang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

function(durer_use_precompiled_header target)
  if(NOT TARGET durer_pch)
    return()
  endif()
  target_precompile_headers(${target} REUSE_FROM durer_pch)
  target_link_libraries(${target} PRIVATE durer::glm)
  # If a library's flags make the header unusable, GCC parses its source instead, which is only slower.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-invalid-pch -fpch-preprocess>)
  if(CMAKE_POSITION_INDEPENDENT_CODE)
    # A program would get -fPIE, which does not match the header.
    target_compile_options(${target} PRIVATE ${CMAKE_CXX_COMPILE_OPTIONS_PIC})
  endif()
endfunction()

# durer_compile_in_batches(TARGET SOURCES... [COLD REGEX] [WARM REGEX])
#
# Compiles the files of each folder several at a time, so names in unnamed namespaces must differ within a folder.
# SIMD code includes itself and is compiled alone, as are library implementations and users of system headers.
# Sources that match COLD take no measurable part of a frame or a load, and are compiled with -O1. Those that match
# WARM, which takes precedence, gain nothing measurable from -O3 and are compiled with -O2.
function(durer_compile_in_batches target)
  cmake_parse_arguments(batch "" "COLD;WARM" "" ${ARGN})
  set(max_files 12)
  # From version 13, GCC turns these on at -O2, and rejects the precompiled header in a file that lacks them.
  set(tuning "")
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13
      AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    set(tuning ";-munroll-only-small-loops;-mvzeroupper")
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${DURER_BATCH_BUILD} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS batch_UNPARSED_ARGUMENTS)
    set(level 3)
    if(batch_WARM AND source MATCHES "${batch_WARM}")
      set(level 2)
    elseif(batch_COLD AND source MATCHES "${batch_COLD}")
      set(level 1)
    endif()
    file(STRINGS ${source} alone REGEX "foreach_target|_IMPLEMENT|windows[.]h|X11/|CLI/|jpeglib")
    if(alone MATCHES foreach_target)
      # Interleaves independent chains of vector arithmetic, which GCC otherwise leaves one after another on x86.
      # GCC 12 warns about its own AVX-512 header, and Highway cannot silence that once the header is precompiled.
      set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS
        "$<$<CXX_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure;-Wno-maybe-uninitialized;-Wno-uninitialized>")
      if(DURER_SANITIZE MATCHES address)
        # Tracking the scope of each inlined vector temporary takes minutes per file. Every memory access is still
        # checked. Without __OPTIMIZE__, Highway no longer forces inlining, which Clang also needs.
        set_property(SOURCE ${source} APPEND PROPERTY COMPILE_OPTIONS
          -fno-sanitize-address-use-after-scope $<$<CXX_COMPILER_ID:Clang>:-U__OPTIMIZE__>)
        set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
      endif()
      continue()
    endif()
    set(unit ${source})
    if(DURER_BATCH_BUILD AND NOT alone)
      cmake_path(GET source PARENT_PATH folder)
      string(REPLACE ${CMAKE_CURRENT_SOURCE_DIR} "" folder "${folder}")
      string(MAKE_C_IDENTIFIER "in_${folder}_o${level}" group)
      math(EXPR ${group}_count "${${group}_count} + 1")
      math(EXPR index "(${${group}_count} - 1) / ${max_files}")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group}_${index})
      # CMake takes a source that has its own options out of its batch, so they go on the generated file.
      set(unit ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_${index}_cxx.cxx)
    endif()
    if(level LESS 3 AND NOT MSVC)
      set_source_files_properties(${unit} PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:-O${level}${tuning}>")
    endif()
  endforeach()
endfunction()
