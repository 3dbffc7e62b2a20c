# Options that every target needs on a platform, the fetched libraries included.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

# The renderer also goes into a shared library, which shows only its public interface.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

if(MSVC)
  set(CMAKE_MSVC_RUNTIME_LIBRARY "MultiThreaded$<$<CONFIG:Debug>:Debug>")
  set(CMAKE_POLICY_DEFAULT_CMP0091 NEW)
  add_compile_definitions(_CRT_SECURE_NO_WARNINGS NOMINMAX)
elseif(MINGW)
  add_link_options(-static)
  # GCC does not align the Windows stack for AVX, though it spills as if it did (bug 54412).
  add_compile_options($<$<AND:$<COMPILE_LANGUAGE:CXX>,$<CXX_COMPILER_ID:GNU>>:-Wa,-muse-unaligned-vector-move>)
elseif(EMSCRIPTEN)
  # Each form of the page needs its own compilation: linked without threads, code compiled for them misplaces its
  # thread-local variables.
  option(DURER_WEB_THREADS "Build the program for isolated pages, and not the one for the rest" ON)
  add_compile_options($<$<BOOL:${DURER_WEB_THREADS}>:-pthread> -msimd128 $<$<COMPILE_LANGUAGE:CXX>:-fexceptions>)
  set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)  # SDL makes 200 checks, and linking each takes seconds
  set(SDL_SYSTEM_ICONV OFF CACHE BOOL "")  # the one that needs linking
  set(DURER_BUILD_TESTS OFF)
endif()
if(WIN32)
  # Windows finds a library only beside the program.
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
endif()
