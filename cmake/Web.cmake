# The site, in the build folder's "site": the page, and one of the two programs that it chooses from.
include(cmake/Licences.cmake)
target_compile_options(durer_platform PRIVATE -Wno-dollar-in-identifier-extension)  # EM_ASM names its arguments so
set(site ${PROJECT_BINARY_DIR}/site)

set_target_properties(durer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${site})
target_link_options(durer PRIVATE -msimd128 -fexceptions -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=128MB
  -sMAXIMUM_MEMORY=2GB -sFORCE_FILESYSTEM -sEXPORTED_RUNTIME_METHODS=FS,ccall -sENVIRONMENT=web,worker)
if(DURER_WEB_THREADS)
  target_link_options(durer PRIVATE -pthread -sPTHREAD_POOL_SIZE=4 -sPTHREAD_POOL_SIZE_STRICT=0 -Wno-pthreads-mem-growth)
else()
  set_target_properties(durer PROPERTIES OUTPUT_NAME durer_single)
endif()

configure_file(platform/web/page.js ${site}/page.js @ONLY)
foreach(file index.html offline.js manifest.json)
  configure_file(platform/web/${file} ${site}/${file} COPYONLY)
endforeach()
foreach(side 192 512)
  configure_file(assets/icon/${side}.png ${site}/icon-${side}.png COPYONLY)
endforeach()
file(COPY ${DURER_LICENCES} LICENSE DESTINATION ${site})
