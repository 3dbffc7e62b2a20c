durer_add_layer(durer_renderer)
target_link_libraries(durer_renderer
  PUBLIC durer::glm Threads::Threads
  PRIVATE durer::highway durer::meshoptimizer durer::tinyobjloader durer::stb durer::tinygltf durer::utf8proc)

function(durer_use_optional definition library)
  if(TARGET ${library})
    target_link_libraries(durer_renderer PRIVATE ${library})
    target_compile_definitions(durer_renderer PUBLIC ${definition})
  endif()
endfunction()
durer_use_optional(DURER_HAVE_ICONV Iconv::Iconv)
durer_use_optional(DURER_HAVE_TIFF TIFF::TIFF)
durer_use_optional(DURER_HAVE_WEBP PkgConfig::WEBP)
