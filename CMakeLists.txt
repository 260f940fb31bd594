cmake_minimum_required(VERSION 3.18...3.25)

# The header holds the only copy of the version.
file(STRINGS include/dyncluster.h version_lines REGEX "^#define DC_VERSION_(MAJOR|MINOR|PATCH) ")
string(REGEX MATCHALL "[0-9]+" version_parts "${version_lines}")
list(JOIN version_parts . version)

project(dyncluster VERSION ${version} LANGUAGES C CXX
  DESCRIPTION "k-center, k-median and facility location under insertions and deletions")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(DYNCLUSTER_STATIC "Build a static library beside the shared one" OFF)
option(DYNCLUSTER_INSTALL "Install the header, the libraries and the package files" ${top_level})
option(DYNCLUSTER_WERROR "Treat compiler warnings as errors" OFF)
set(DYNCLUSTER_SANITIZE "" CACHE STRING "What to pass to -fsanitize=, such as address,undefined")

if(top_level)
  option(BUILD_TESTING "Build the tests, which need cmocka" ON)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
add_compile_options(-Wall -Wextra $<$<BOOL:${DYNCLUSTER_WERROR}>:-Werror>)
if(DYNCLUSTER_SANITIZE)
  add_compile_options(-fsanitize=${DYNCLUSTER_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${DYNCLUSTER_SANITIZE})
  # The library finds the sanitizers' C++ runtime in the program, even in one written in C.
  set(CMAKE_C_LINK_EXECUTABLE "${CMAKE_CXX_LINK_EXECUTABLE}")
endif()

find_package(Threads REQUIRED)
find_path(GLPK_INCLUDE_DIR glpk.h)
find_library(GLPK_LIBRARY glpk)
if(NOT GLPK_INCLUDE_DIR OR NOT GLPK_LIBRARY)
  message(FATAL_ERROR "GLPK is missing. Install it (libglpk-dev on Debian and Ubuntu), "
                      "or add its prefix to CMAKE_PREFIX_PATH.")
endif()
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h)
if(NOT HIGHWAY_INCLUDE_DIR)
  message(FATAL_ERROR "Highway's headers are missing. Install them (libhwy-dev on Debian and "
                      "Ubuntu), or add their prefix to CMAKE_PREFIX_PATH.")
endif()

# Compiled once, for the shared library, the static one and the unit tests.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(dyncluster_objects OBJECT ${sources})
target_include_directories(dyncluster_objects PUBLIC include src)
target_include_directories(dyncluster_objects SYSTEM PUBLIC
  ${GLPK_INCLUDE_DIR} ${HIGHWAY_INCLUDE_DIR})
target_link_libraries(dyncluster_objects PUBLIC ${GLPK_LIBRARY} Threads::Threads)
# Caches must be rebuilt to the last bit, so the compiler may not fuse arithmetic as it pleases.
target_compile_options(dyncluster_objects PUBLIC -ffp-contract=off -fno-math-errno)
set_target_properties(dyncluster_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

# With CMAKE_UNITY_BUILD, each of these folders compiles as one file, in half the time. So the files
# within one of them must not share a private name.
set_target_properties(dyncluster_objects PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(folder api base engine geometry kcenter kcenter/bound kcenter/search kmedian kmedian/bound
               kmedian/search lp model offline strategy/competitive)
  file(GLOB members src/${folder}/*.cpp)
  list(FILTER members EXCLUDE REGEX "kernels?\\.cpp$")  # Highway includes these again
  string(MAKE_C_IDENTIFIER ${folder} group)
  set_source_files_properties(${members} PROPERTIES UNITY_GROUP ${group})
endforeach()

function(dyncluster_add_library name type)
  add_library(${name} ${type} $<TARGET_OBJECTS:dyncluster_objects>)
  add_library(dyncluster::${name} ALIAS ${name})
  target_include_directories(${name} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${name} PRIVATE ${GLPK_LIBRARY} ${CMAKE_THREAD_LIBS_INIT})
  set_target_properties(${name} PROPERTIES
    OUTPUT_NAME dyncluster LINKER_LANGUAGE CXX INSTALL_RPATH_USE_LINK_PATH ON)
endfunction()

dyncluster_add_library(dyncluster SHARED)
# The ABI only grows, so its number stays the same whatever the release is called.
set_target_properties(dyncluster PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
# Hidden visibility alone would still export the standard library's template instances.
if(APPLE)
  target_link_options(dyncluster PRIVATE "LINKER:-exported_symbol,_dc_*")
else()
  set(exports ${PROJECT_SOURCE_DIR}/src/api/exports.map)
  target_link_options(dyncluster PRIVATE "LINKER:--version-script=${exports}")
  set_target_properties(dyncluster PROPERTIES LINK_DEPENDS ${exports})
endif()

# A C program that links the static library must name the C++ runtime.
set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER cxx_runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|c\\+\\+abi|m)$")
if(DYNCLUSTER_STATIC)
  dyncluster_add_library(dyncluster_static STATIC)
  target_link_libraries(dyncluster_static PRIVATE ${cxx_runtime})
endif()

if(DYNCLUSTER_INSTALL)
  include(pkgconfig/install.cmake)
endif()
if(top_level)
  add_subdirectory(examples)
endif()
if(top_level AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
