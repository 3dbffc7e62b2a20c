add_library(durer_assets STATIC)
durer_expose_folder(durer_assets)

function(durer_embed name file)
  cmake_path(ABSOLUTE_PATH file)
  set(script ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
  add_custom_command(OUTPUT ${name}.cpp DEPENDS ${file} ${script} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DINPUT=${file} -DOUTPUT=${name}.cpp -P ${script})
  target_sources(durer_assets PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
endfunction()

durer_embed(solid_obj solid.obj)
durer_embed(solid_mtl solid.mtl)
durer_embed(magic_square_png magic_square.png)
durer_embed(torus_obj torus.obj)
durer_embed(box_obj box.obj)
durer_embed(rooms_mtl rooms.mtl)
durer_embed(icon_png icon/64.png)
durer_embed(ui_font ${DURER_FONT})
