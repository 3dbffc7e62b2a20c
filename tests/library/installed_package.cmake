# Installs Durer, moves the installation, and builds and runs a copy of an example against it, outside the checkout.
set(temporary $ENV{TMPDIR} $ENV{TEMP} /tmp)
list(GET temporary 0 temporary)
string(RANDOM LENGTH 12 name)
set(work ${temporary}/durer-package-${name})

function(run)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(status)
    file(REMOVE_RECURSE ${work})
    message(FATAL_ERROR "${ARGN}\n${output}")
  endif()
endfunction()

run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${work}/installed)
file(RENAME ${work}/installed ${work}/moved)
file(COPY ${SOURCE}/examples DESTINATION ${work})
run(${CMAKE_COMMAND} -S ${work}/examples -B ${work}/build -DCMAKE_PREFIX_PATH=${work}/moved -DCMAKE_CXX_COMPILER=${COMPILER}
  "-DCMAKE_CXX_FLAGS=${FLAGS}" -G ${GENERATOR} -DCMAKE_MAKE_PROGRAM=${MAKE})
run(${CMAKE_COMMAND} --build ${work}/build --target textured_triangle)
run(${work}/build/textured_triangle ${work}/outside.png)
run(${BUILD}/examples/textured_triangle ${work}/inside.png)
run(${CMAKE_COMMAND} -E compare_files ${work}/outside.png ${work}/inside.png)

file(GET_RUNTIME_DEPENDENCIES EXECUTABLES ${work}/build/textured_triangle RESOLVED_DEPENDENCIES_VAR libraries)
file(REMOVE_RECURSE ${work})
if(libraries MATCHES "SDL" OR NOT libraries MATCHES "moved/[^;]*libdurer")
  message(FATAL_ERROR "The example should use the installed libdurer, and no SDL: ${libraries}")
endif()
