option(DYNCLUSTER_ABI_GUARD "Compare the ABI with its baseline, which needs abigail-tools" OFF)
if(NOT DYNCLUSTER_ABI_GUARD)
  return()
endif()

# abidw reads types from debug information, and only the entry points need any.
file(GLOB entry_points CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/api/*.cpp)
set_source_files_properties(${entry_points} TARGET_DIRECTORY dyncluster_objects
  PROPERTIES COMPILE_OPTIONS -g)

set(guard ${CMAKE_CURRENT_SOURCE_DIR}/guard.py
  $<TARGET_FILE:dyncluster> ${PROJECT_SOURCE_DIR}/include/dyncluster.h)
add_test(NAME abi_guard COMMAND ${guard})
add_test(NAME abi_guard_can_fail COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/guard_test)
add_custom_target(abi_baseline COMMAND ${guard} --record DEPENDS dyncluster)
