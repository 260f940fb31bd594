# Builds the extension module for scikit-build-core, with the library linked into it.
cmake_minimum_required(VERSION 3.18...3.25)
project(dyncluster_python LANGUAGES C CXX)

option(DYNCLUSTER_USE_INSTALLED "Link an installed libdyncluster instead of building one" OFF)

find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "Python's headers are missing. Install them (python3-dev on Debian and "
                      "Ubuntu).")
endif()

file(GLOB sources CONFIGURE_DEPENDS native/*.c)
if(SKBUILD AND NOT SKBUILD_SABI_COMPONENT)  # a Python without a GIL, which has no stable ABI
  set(abi ${SKBUILD_SOABI})
else()
  set(abi abi3)
endif()
Python_add_library(native MODULE ${sources})
target_compile_features(native PRIVATE c_std_11)
target_compile_options(native PRIVATE -Wall -Wextra)
set_target_properties(native PROPERTIES OUTPUT_NAME _native SUFFIX .${abi}.so
  C_VISIBILITY_PRESET hidden INSTALL_RPATH_USE_LINK_PATH ON)

if(DYNCLUSTER_USE_INSTALLED)
  find_package(dyncluster REQUIRED)
  target_link_libraries(native PRIVATE dyncluster::dyncluster)
else()
  set(library ../..)
  if(EXISTS ${PROJECT_SOURCE_DIR}/library)  # in a source distribution
    set(library library)
  endif()
  set(DYNCLUSTER_STATIC ON CACHE BOOL "")
  add_subdirectory(${library} library EXCLUDE_FROM_ALL)
  set_target_properties(dyncluster_objects PROPERTIES UNITY_BUILD ON)
  target_link_libraries(native PRIVATE dyncluster::dyncluster_static)
  if(NOT APPLE)
    # Another libdyncluster in the same process must not stand in for this one.
    target_link_options(native PRIVATE "LINKER:--exclude-libs,ALL")
  endif()
endif()

install(TARGETS native LIBRARY DESTINATION dyncluster COMPONENT python)
