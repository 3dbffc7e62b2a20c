# What all of our own targets have in common.

function(durer_configure_target target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W3 /utf-8 /bigobj /permissive-)
  else()
    # Fused multiply-adds only where the code asks for one: watertight edges rest on equal inputs rounding equally.
    target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno
      -Wall -Wextra -Wpedantic -Wshadow -Wfloat-conversion -Wnon-virtual-dtor -Wno-missing-field-initializers)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
    target_compile_options(${target} PRIVATE -Wno-restrict)  # GCC bug 105329: false alarms inside std::string
  endif()
  if(DURER_WARNINGS_AS_ERRORS)
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:$<IF:$<BOOL:${MSVC}>,/WX,-Werror>>)
  endif()
  if(DURER_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${DURER_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS DURER_SANITIZED)
    target_link_options(${target} PRIVATE -fsanitize=${DURER_SANITIZE})
  endif()
endfunction()

# Lets a target, and those that link to it, include the current folder by its name, and no other folder. So an
# include that runs against the layers fails to compile. Where links cannot be made, every folder is visible.
function(durer_expose_folder target)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  set(root ${PROJECT_BINARY_DIR}/include/${folder})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${folder} SYMBOLIC RESULT failure)
  if(failure)
    set(root ${PROJECT_SOURCE_DIR})
  endif()
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
endfunction()

# Most compile time goes on library headers, so a folder's files are compiled a few at a time. Names in unnamed
# namespaces must therefore differ within a folder. Vector code includes itself, and so goes alone, as do libraries'
# bodies and what includes the system's headers.
function(durer_compile_in_batches target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${DURER_BATCH_BUILD} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    file(STRINGS ${source} alone REGEX "foreach_target|_IMPLEMENT|windows[.]h|X11/|CLI/|jpeglib")
    if(alone MATCHES foreach_target AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
      # Interleaves independent chains of vector arithmetic, which GCC otherwise leaves one after another on x86.
      set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS "-fschedule-insns;-fsched-pressure")
    elseif(NOT alone)
      cmake_path(GET source PARENT_PATH folder)
      string(MAKE_C_IDENTIFIER "in_${folder}" folder)
      string(REGEX REPLACE ".*_tests_" "" folder ${folder})
      math(EXPR ${folder}_count "${${folder}_count} + 1")
      math(EXPR batch "${${folder}_count} / 9")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder}_${batch})
    endif()
  endforeach()
endfunction()

# A static library of every .cpp file in and below the current folder, but for those named after EXCEPT.
function(durer_add_layer target)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" EXCEPT)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(REMOVE_ITEM sources "" ${layer_EXCEPT})
  add_library(${target} STATIC ${sources})
  durer_compile_in_batches(${target} ${sources})
  durer_configure_target(${target})
  durer_expose_folder(${target})
endfunction()
