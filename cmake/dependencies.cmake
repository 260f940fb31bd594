# Finds what the library is built on. Without GLPK, its two variables are empty.
find_package(Threads REQUIRED)

if(DYNCLUSTER_GLPK)
  find_path(GLPK_INCLUDE_DIR glpk.h)
  find_library(GLPK_LIBRARY glpk)
  if(NOT GLPK_INCLUDE_DIR OR NOT GLPK_LIBRARY)
    message(FATAL_ERROR "GLPK is missing. Install it (libglpk-dev on Debian and Ubuntu), add its "
                        "prefix to CMAKE_PREFIX_PATH, or do without: -DDYNCLUSTER_GLPK=OFF.")
  endif()
else()
  set(GLPK_INCLUDE_DIR "")
  set(GLPK_LIBRARY "")
endif()

find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h)
if(NOT HIGHWAY_INCLUDE_DIR AND DYNCLUSTER_FETCH_HIGHWAY)
  set(DYNCLUSTER_HIGHWAY_URL https://github.com/google/highway/archive/refs/tags/1.0.3.tar.gz
    CACHE STRING "The address or the path of Highway 1.0.3's archive")
  include(FetchContent)
  # Only the headers are wanted, and SOURCE_SUBDIR keeps Highway's own build out.
  FetchContent_Declare(dyncluster_highway URL ${DYNCLUSTER_HIGHWAY_URL} SOURCE_SUBDIR hwy
    URL_HASH SHA256=566fc77315878473d9a6bd815f7de78c73734acdcb745c3dde8579560ac5440e)
  FetchContent_MakeAvailable(dyncluster_highway)
  set(HIGHWAY_INCLUDE_DIR ${dyncluster_highway_SOURCE_DIR})
endif()
if(NOT HIGHWAY_INCLUDE_DIR)
  message(FATAL_ERROR "Highway's headers are missing. Install them (libhwy-dev on Debian and "
                      "Ubuntu), add their prefix to CMAKE_PREFIX_PATH, or have them downloaded: "
                      "-DDYNCLUSTER_FETCH_HIGHWAY=ON.")
endif()
