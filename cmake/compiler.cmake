# The compiler's flags. Those in `library_flags` are for the library and whatever uses its internals.
include(CheckCXXCompilerFlag)

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

# The bounds rely on IEEE arithmetic whatever flags a parent project has, and caches must be rebuilt
# to the last bit, so the compiler may not fuse operations as it pleases.
if(MSVC)
  add_compile_options(/W3 /utf-8 $<$<BOOL:${DYNCLUSTER_WERROR}>:/WX>)
  add_compile_definitions(_CRT_SECURE_NO_WARNINGS _USE_MATH_DEFINES NOMINMAX)
  # /EHc- because a callback that is declared in C may throw all the same.
  set(library_flags /fp:precise /EHs /EHc- /permissive- /bigobj)
else()
  add_compile_options(-Wall -Wextra $<$<BOOL:${DYNCLUSTER_WERROR}>:-Werror>)
  set(library_flags -fno-fast-math -ffp-contract=off -fno-math-errno)
endif()

if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)  # see geometry/kernels/targets.hpp
  check_cxx_compiler_flag(-Wa,-muse-unaligned-vector-move DYNCLUSTER_HAS_UNALIGNED_MOVES)
  if(DYNCLUSTER_HAS_UNALIGNED_MOVES)
    list(APPEND library_flags -Wa,-muse-unaligned-vector-move -DDC_UNALIGNED_VECTOR_MOVES)
  endif()
endif()

# Without a build type, CMake does not optimise, and the library is some 35 times slower. A parent
# project's build type is its own to set, so there only this folder's flags change.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  if(top_level)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  elseif(NOT CMAKE_CXX_FLAGS MATCHES "(^| )[-/]O")
    string(APPEND CMAKE_CXX_FLAGS " ${CMAKE_CXX_FLAGS_RELEASE}")
  endif()
endif()

if(DYNCLUSTER_SANITIZE)
  add_compile_options(-fsanitize=${DYNCLUSTER_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${DYNCLUSTER_SANITIZE})
  # The library finds the sanitizers' C++ runtime in the program, even in one written in C.
  set(CMAKE_C_LINK_EXECUTABLE "${CMAKE_CXX_LINK_EXECUTABLE}")
endif()
