durer_add_layer(durer_shaders)
target_link_libraries(durer_shaders PUBLIC durer_renderer PRIVATE durer::highway)
