# The site, in the build folder's "site": the page, and the program linked with threads and without.
include(cmake/Licences.cmake)
set(site ${PROJECT_BINARY_DIR}/site)

add_executable(durer_single app/main.cpp)
durer_configure_target(durer_single)
target_link_libraries(durer_single PRIVATE durer_app)
target_link_options(durer PRIVATE -pthread -sPTHREAD_POOL_SIZE=4 -sPTHREAD_POOL_SIZE_STRICT=0 -Wno-pthreads-mem-growth)
foreach(program durer durer_single)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${site})
  target_link_options(${program} PRIVATE -msimd128 -fexceptions -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=128MB
    -sMAXIMUM_MEMORY=2GB -sFORCE_FILESYSTEM -sEXPORTED_RUNTIME_METHODS=FS,ccall -sENVIRONMENT=web,worker)
endforeach()

foreach(file index.html page.js offline.js manifest.json)
  configure_file(platform/web/${file} ${site}/${file} COPYONLY)
endforeach()
foreach(side 192 512)
  configure_file(assets/icon/${side}.png ${site}/icon-${side}.png COPYONLY)
endforeach()
file(COPY ${DURER_LICENCES} LICENSE DESTINATION ${site})
