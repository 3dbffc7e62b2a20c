add_executable(durer_benchmark main.cpp llvmpipe.cpp)
durer_configure_target(durer_benchmark)
target_include_directories(durer_benchmark PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(durer_benchmark PRIVATE durer_app)

durer_find_with_pkg_config(EGL egl)
durer_find_with_pkg_config(GLES glesv2)
if(EGL_FOUND AND GLES_FOUND)
  target_link_libraries(durer_benchmark PRIVATE PkgConfig::EGL PkgConfig::GLES durer::meshoptimizer)
  target_compile_definitions(durer_benchmark PRIVATE DURER_HAVE_EGL)
endif()

find_package(embree 3 QUIET)
if(embree_FOUND)
  add_executable(durer_ray_benchmark rays/main.cpp)
  durer_configure_target(durer_ray_benchmark)
  target_link_libraries(durer_ray_benchmark PRIVATE durer_app embree)
endif()

# Only that it runs: no test depends on a time.
if(NOT DURER_SANITIZE)
  add_test(NAME benchmark_runs COMMAND durer_benchmark --benchmark=2 --resolution=64,48)
  set_tests_properties(benchmark_runs PROPERTIES PASS_REGULAR_EXPRESSION "interactive +[a-z0-9]+ +[0-9]+ +[0-9.]+")
endif()
