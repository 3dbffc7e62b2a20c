# Options that every target needs on a platform, the fetched libraries included.
if(MSVC)
  set(CMAKE_MSVC_RUNTIME_LIBRARY "MultiThreaded$<$<CONFIG:Debug>:Debug>")
  set(CMAKE_POLICY_DEFAULT_CMP0091 NEW)
  add_compile_definitions(_CRT_SECURE_NO_WARNINGS NOMINMAX)
elseif(MINGW)
  add_link_options(-static)
  # GCC does not align the Windows stack for AVX, though it spills as if it did (bug 54412).
  add_compile_options($<$<AND:$<COMPILE_LANGUAGE:CXX>,$<CXX_COMPILER_ID:GNU>>:-Wa,-muse-unaligned-vector-move>)
elseif(EMSCRIPTEN)
  # Code compiled for threads can also be linked without them, so both forms of the page share one compilation.
  add_compile_options(-pthread -msimd128 $<$<COMPILE_LANGUAGE:CXX>:-fexceptions>)
  set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
  set(DURER_BUILD_TESTS OFF)
endif()
if(WIN32)
  # Windows finds a library only beside the program.
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
endif()
