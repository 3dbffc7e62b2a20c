# Apart from the rest, so that the readers can start their helpers and map files with no SDL.
add_library(durer_process STATIC child_process.cpp memory.cpp)
durer_configure_target(durer_process)
durer_expose_folder(durer_process)
target_link_libraries(durer_process PRIVATE ${CMAKE_DL_LIBS})

set(thumbnail_sources provider.cpp registration.cpp render.cpp)
list(TRANSFORM thumbnail_sources PREPEND windows/thumbnail/)
durer_add_layer(durer_platform EXCEPT child_process.cpp memory.cpp ${thumbnail_sources} COLD .)
target_link_libraries(durer_platform PUBLIC durer_process PRIVATE durer::sdl)
if(WIN32)
  target_link_libraries(durer_platform PRIVATE comdlg32 ole32 shell32)

  add_library(durer-thumbnail MODULE ${thumbnail_sources} windows/thumbnail/exports.def)
  durer_configure_target(durer-thumbnail)
  target_compile_options(durer-thumbnail PRIVATE $<$<BOOL:${MINGW}>:-Wno-non-virtual-dtor>)  # COM's interfaces have none.
  list(JOIN DURER_EXTENSIONS " " extensions)
  target_compile_definitions(durer-thumbnail PRIVATE "DURER_EXTENSIONS=\"${extensions}\"")
  target_link_libraries(durer-thumbnail PRIVATE durer_process durer::stb advapi32 gdi32 shell32 uuid)
  set_target_properties(durer-thumbnail PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
endif()
