durer_add_layer(durer_formats COLD . WARM "^(amf|dxf|export|files|gltf|ifc|image|ktx|las|mesh|obj|off|pcd|ply|prt|splat|usd|stl|text|threemf|vrml|xml|xyz|zip)/|^cache/entry")
durer_use_precompiled_header(durer_formats)
target_link_libraries(durer_formats
  PUBLIC durer_renderer
  PRIVATE durer::highway durer::tinyobjloader durer::stb durer::json durer::meshoptimizer durer::draco durer::pugixml
    durer_process durer::utf8proc durer::minizip durer::zstd durer::lz4)
target_compile_definitions(durer_formats PUBLIC DURER_VERSION="${PROJECT_VERSION}")

function(durer_use_optional definition library)
  if(TARGET ${library})
    target_link_libraries(durer_formats PRIVATE ${library})
    target_compile_definitions(durer_formats PUBLIC ${definition})
  endif()
endfunction()
durer_use_optional(DURER_HAVE_ICONV Iconv::Iconv)
durer_use_optional(DURER_HAVE_EXR durer::tinyexr)
durer_use_optional(DURER_HAVE_TIFF TIFF::TIFF)
durer_use_optional(DURER_HAVE_WEBP durer::webp)
durer_use_optional(DURER_HAVE_LAZ durer::laszip)
durer_use_optional(DURER_HAVE_JPEG JPEG::JPEG)
