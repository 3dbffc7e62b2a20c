durer_add_layer(durer_app EXCEPT main.cpp COLD . WARM "^overlay/painter|^viewer/tools/")
durer_use_precompiled_header(durer_app)
target_link_libraries(durer_app
  PUBLIC durer_engine durer_platform durer::imgui
  PRIVATE durer_assets durer::cli11 durer::json)

add_executable(durer main.cpp)
durer_configure_target(durer)
durer_use_precompiled_header(durer)
target_link_libraries(durer PRIVATE durer_app)
set_target_properties(durer PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)

if(WIN32)
  enable_language(RC)
  configure_file(${PROJECT_SOURCE_DIR}/platform/windows/durer.rc.in durer.rc @ONLY)
  target_sources(durer PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/durer.rc)
  set_target_properties(durer PROPERTIES WIN32_EXECUTABLE ON)
  if(MSVC)
    target_link_options(durer PRIVATE /ENTRY:mainCRTStartup /MANIFEST:NO)
  endif()
elseif(APPLE AND DURER_APP_BUNDLE)
  set(icon ${PROJECT_SOURCE_DIR}/assets/icon/durer.icns)
  target_sources(durer PRIVATE ${icon})
  set_source_files_properties(${icon} PROPERTIES MACOSX_PACKAGE_LOCATION Resources)
  configure_file(${PROJECT_SOURCE_DIR}/platform/macos/Info.plist.in Info.plist @ONLY)
  set_target_properties(durer PROPERTIES MACOSX_BUNDLE ON OUTPUT_NAME Durer
    MACOSX_BUNDLE_INFO_PLIST ${CMAKE_CURRENT_BINARY_DIR}/Info.plist)
endif()
