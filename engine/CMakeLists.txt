durer_add_layer(durer_engine COLD . WARM "^(annotate|passes)/|^modes/depth")
durer_use_precompiled_header(durer_engine)
target_link_libraries(durer_engine PUBLIC durer_shaders durer_formats PRIVATE durer_assets durer::stb)
