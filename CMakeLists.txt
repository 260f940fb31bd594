cmake_minimum_required(VERSION 3.18...3.25)

# The header holds the only copy of the version.
file(STRINGS include/dyncluster.h version_lines REGEX "^#define DC_VERSION_(MAJOR|MINOR|PATCH) ")
string(REGEX MATCHALL "[0-9]+" version_parts "${version_lines}")
list(JOIN version_parts . version)

project(dyncluster VERSION ${version} LANGUAGES C CXX
  DESCRIPTION "k-center, k-median and facility location under insertions and deletions")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(DYNCLUSTER_GLPK "Solve linear programs with GLPK, which puts the binaries under the GPL" ON)
option(DYNCLUSTER_FETCH_HIGHWAY "Download Highway's headers if they are not installed" OFF)
option(DYNCLUSTER_STATIC "Build a static library beside the shared one" OFF)
option(DYNCLUSTER_INSTALL "Install the header, the libraries and the package files" ${top_level})
option(DYNCLUSTER_CHECKED "Check invariants after each step, which is very slow" OFF)
option(DYNCLUSTER_WERROR "Treat compiler warnings as errors" OFF)
set(DYNCLUSTER_SANITIZE "" CACHE STRING "What to pass to -fsanitize=, such as address,undefined")

if(top_level)
  option(BUILD_TESTING "Build the tests, which need cmocka" ON)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
if(DYNCLUSTER_GLPK)
  list(FILTER sources EXCLUDE REGEX "/src/lp/none/[^/]*$")
else()
  list(FILTER sources EXCLUDE REGEX "/src/lp/glpk/[^/]*$")
endif()

function(dyncluster_add_objects name)
  add_library(${name} OBJECT ${sources})
  target_include_directories(${name} PUBLIC include src)
  target_include_directories(${name} SYSTEM PUBLIC ${GLPK_INCLUDE_DIR} ${HIGHWAY_INCLUDE_DIR})
  target_link_libraries(${name} PUBLIC ${GLPK_LIBRARY} Threads::Threads)
  target_compile_options(${name} PUBLIC ${library_flags})
  target_compile_definitions(${name} PRIVATE DYNCLUSTER_BUILDING)
  set_target_properties(${name} PROPERTIES UNITY_BUILD_MODE GROUP
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

# Compiled once, for the shared library, the static one and the unit tests.
dyncluster_add_objects(dyncluster_objects)
target_compile_definitions(dyncluster_objects PUBLIC $<$<BOOL:${DYNCLUSTER_CHECKED}>:DC_CHECKED>)

# With CMAKE_UNITY_BUILD, each of these folders compiles as one file, in half the time. So the files
# within one of them must not share a private name.
foreach(folder api base engine engine/planning geometry kcenter kcenter/bound kcenter/search kmedian
               kmedian/bound kmedian/past kmedian/search lp model offline strategy/competitive)
  file(GLOB members src/${folder}/*.cpp)
  list(FILTER members EXCLUDE REGEX "kernels?\\.cpp$")  # Highway includes these again
  list(FILTER members EXCLUDE REGEX "/stack\\.cpp$")  # it includes the system's own headers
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
elseif(MINGW)
  # So that the DLL needs none of the compiler's beside it.
  target_link_options(dyncluster PRIVATE -static)
elseif(NOT WIN32)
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
  if(MSVC)  # where dyncluster.lib is the DLL's import library
    set_target_properties(dyncluster_static PROPERTIES OUTPUT_NAME dyncluster_static)
  endif()
endif()

if(DYNCLUSTER_INSTALL)
  include(pkgconfig/install.cmake)
endif()
if(top_level AND DYNCLUSTER_INSTALL AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  include(pkgconfig/debian.cmake)
endif()
if(top_level)
  add_subdirectory(examples)
endif()
if(top_level AND BUILD_TESTING)
  # For the tests that use brute force: see src/base/testing.hpp.
  dyncluster_add_objects(dyncluster_miniature)
  target_compile_definitions(dyncluster_miniature PUBLIC DC_CHECKED DC_MINIATURE)
  target_compile_options(dyncluster_miniature PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O1>)
  set_target_properties(dyncluster_miniature PROPERTIES
    EXCLUDE_FROM_ALL ON EXPORT_COMPILE_COMMANDS OFF)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
