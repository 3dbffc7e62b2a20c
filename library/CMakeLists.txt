# Shared, so that its users need none of our dependencies to build.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(durer_library SHARED ${sources})
add_library(durer::durer ALIAS durer_library)
durer_compile_in_batches(durer_library ${sources})
durer_configure_target(durer_library)
durer_use_precompiled_header(durer_library)
durer_expose_folder(durer_library)
target_compile_features(durer_library PUBLIC cxx_std_20)
target_compile_definitions(durer_library PRIVATE DURER_BUILDING_LIBRARY)
target_link_libraries(durer_library PRIVATE durer_engine)
target_include_directories(durer_library PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(durer_library PROPERTIES OUTPUT_NAME durer PREFIX lib EXPORT_NAME durer VERSION ${PROJECT_VERSION} SOVERSION 0
  ARCHIVE_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} PDB_NAME libdurer)

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/durer)
write_basic_package_version_file(durer-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS durer_library EXPORT durer)
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT durer NAMESPACE durer:: FILE durer-config.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/durer-config-version.cmake DESTINATION ${package_folder})
