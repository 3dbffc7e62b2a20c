# Programs that read a file with a large outside library and hand it back as GLB, so that a crash there is not Durer's.
function(durer_configure_helper_code target)
  durer_compile_in_batches(${target} ${ARGN} COLD .)
  durer_configure_target(${target})
  durer_use_precompiled_header(${target})
endfunction()

function(durer_add_helper name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} ${sources})
  durer_configure_helper_code(${name} ${sources})
  target_link_libraries(${name} PRIVATE durer_helper_common ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
  add_dependencies(durer ${name})
  if(APPLE AND DURER_APP_BUNDLE)
    # The program looks for its helpers beside itself, also in the build tree.
    set(bundle ${PROJECT_BINARY_DIR}/Durer.app/Contents/MacOS)
    add_custom_command(TARGET ${name} POST_BUILD COMMAND ${CMAKE_COMMAND} -E make_directory ${bundle}
      COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:${name}> ${bundle})
  endif()
endfunction()

# A sanitizer needs more address space than they allow themselves.
if(DURER_SANITIZE)
  return()
endif()

file(GLOB common_sources CONFIGURE_DEPENDS *.cpp)
add_library(durer_helper_common STATIC EXCLUDE_FROM_ALL ${common_sources})
durer_configure_helper_code(durer_helper_common ${common_sources})
target_include_directories(durer_helper_common PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(durer_helper_common PUBLIC durer::json)

if(TARGET durer::assimp)
  durer_add_helper(durer-assimp assimp durer::assimp durer::pugixml durer_renderer)
endif()

# Its CMake package wants every one of its modules installed, so the files are looked for. 7.8 renamed the readers.
if(DURER_WITH_OPENCASCADE AND NOT CMAKE_CROSSCOMPILING)
  find_path(DURER_OCCT_FOLDER STEPCAFControl_Reader.hxx PATH_SUFFIXES opencascade)
  set(libraries "")
  foreach(names TKernel TKMath TKG3d TKGeomBase TKBRep TKTopAlgo TKMesh TKLCAF TKCDF TKXCAF TKXSBase "TKDESTEP;TKSTEP" "TKDESTEP;TKXDESTEP"
      "TKDEIGES;TKIGES" "TKDEIGES;TKXDEIGES")
    list(GET names -1 last)
    find_library(DURER_OCCT_${last} NAMES ${names})
    list(APPEND libraries ${DURER_OCCT_${last}})
  endforeach()
  if(DURER_OCCT_FOLDER AND NOT libraries MATCHES NOTFOUND)
    durer_add_helper(durer-cad cad ${libraries})
    target_include_directories(durer-cad SYSTEM PRIVATE ${DURER_OCCT_FOLDER})
  endif()
endif()
