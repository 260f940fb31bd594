cmake_minimum_required(VERSION 3.18)
project(dyncluster VERSION 0.1.0 LANGUAGES C CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(Threads REQUIRED)
find_path(GLPK_INCLUDE_DIR glpk.h REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(dyncluster_objects OBJECT ${sources})
target_compile_features(dyncluster_objects PUBLIC cxx_std_17)
target_include_directories(dyncluster_objects PUBLIC include src)
target_include_directories(dyncluster_objects SYSTEM PRIVATE ${GLPK_INCLUDE_DIR} ${HIGHWAY_INCLUDE_DIR})
target_link_libraries(dyncluster_objects PUBLIC ${GLPK_LIBRARY} Threads::Threads)
# Caches must be rebuilt to the last bit, so the compiler may not fuse arithmetic as it pleases.
target_compile_options(dyncluster_objects PRIVATE -Wall -Wextra -ffp-contract=off -fno-math-errno)
set_target_properties(dyncluster_objects PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)

add_library(dyncluster SHARED)
target_link_libraries(dyncluster PRIVATE dyncluster_objects)
target_include_directories(dyncluster PUBLIC include)
