# A user's project, in C alone. The test copies it out of the tree, with examples/minimal.c.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES C)

if(SOURCES)
  add_subdirectory(${SOURCES} dyncluster)
else()
  find_package(dyncluster 0.1 REQUIRED)
endif()
add_executable(program minimal.c)
target_link_libraries(program PRIVATE dyncluster::${LIBRARY})
