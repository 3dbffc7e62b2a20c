# Apart from the rest, so that the readers can start their helpers and map files with no SDL.
add_library(durer_process STATIC child_process.cpp memory.cpp)
durer_configure_target(durer_process)
durer_expose_folder(durer_process)
target_link_libraries(durer_process PRIVATE ${CMAKE_DL_LIBS})

durer_add_layer(durer_platform EXCEPT child_process.cpp memory.cpp COLD .)
target_link_libraries(durer_platform PUBLIC durer_process PRIVATE durer::sdl)
if(WIN32)
  target_link_libraries(durer_platform PRIVATE comdlg32 ole32 shell32)
endif()
