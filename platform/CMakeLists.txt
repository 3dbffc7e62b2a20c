durer_add_layer(durer_platform)
target_link_libraries(durer_platform PRIVATE durer::sdl)
