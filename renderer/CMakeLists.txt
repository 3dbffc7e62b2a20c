durer_add_layer(durer_renderer)
target_link_libraries(durer_renderer PUBLIC durer::glm Threads::Threads PRIVATE durer::highway durer::meshoptimizer)
