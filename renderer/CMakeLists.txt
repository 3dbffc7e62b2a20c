durer_add_layer(durer_renderer WARM "^(compare|painter|query|scene|section)/")
durer_use_precompiled_header(durer_renderer)
target_link_libraries(durer_renderer PUBLIC durer::glm Threads::Threads PRIVATE durer::highway durer::meshoptimizer)
