durer_add_layer(durer_app EXCEPT main.cpp)
target_link_libraries(durer_app
  PUBLIC durer_shaders durer_platform durer::imgui
  PRIVATE durer_assets durer::cli11 durer::json)
target_compile_definitions(durer_app PRIVATE DURER_VERSION="${PROJECT_VERSION}")

add_executable(durer main.cpp)
durer_configure_target(durer)
target_link_libraries(durer PRIVATE durer_app)
set_target_properties(durer PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
install(TARGETS durer)
