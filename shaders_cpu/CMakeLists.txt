durer_add_layer(durer_shaders)
durer_use_precompiled_header(durer_shaders)
target_link_libraries(durer_shaders PUBLIC durer_renderer PRIVATE durer::highway)
if(DURER_SANITIZE MATCHES fuzzer)
  # Clang does not finish instrumenting its inlined BRDF, which reads nothing from a file.
  set_property(SOURCE pbr_lighting.cpp APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=all)
endif()
