# What all of our own targets have in common.

function(durer_configure_target target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W3 /utf-8 /bigobj /permissive- $<$<COMPILE_LANGUAGE:CXX>:/Zc:preprocessor>)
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

# A static library of every .cpp file in and below the current folder, except for those named after EXCEPT.
# COLD and WARM are passed to durer_compile_in_batches().
function(durer_add_layer target)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "COLD;WARM" EXCEPT)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(REMOVE_ITEM sources "" ${layer_EXCEPT})
  add_library(${target} STATIC ${sources})
  durer_compile_in_batches(${target} ${sources} COLD "${layer_COLD}" WARM "${layer_WARM}")
  durer_configure_target(${target})
  durer_expose_folder(${target})
endfunction()
