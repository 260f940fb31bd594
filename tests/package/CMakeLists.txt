# A sanitized library cannot be linked into a plain program, and is never installed. The checks
# need this machine's compiler and a POSIX shell.
if(DYNCLUSTER_SANITIZE OR NOT DYNCLUSTER_INSTALL OR CMAKE_CROSSCOMPILING OR WIN32)
  return()
endif()

set(cases header exports exact_math pkg_config find_package destdir without_tests subproject)
if(DYNCLUSTER_STATIC)
  list(APPEND cases static)
endif()
foreach(case IN LISTS cases)
  add_test(NAME package_${case}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${case} ${PROJECT_BINARY_DIR} ${CMAKE_INSTALL_LIBDIR})
  # Every install rewrites the build folder's manifest, so they take turns.
  set_tests_properties(package_${case} PROPERTIES RESOURCE_LOCK install SKIP_RETURN_CODE 77
    ENVIRONMENT "CC=${CMAKE_C_COMPILER};CXX=${CMAKE_CXX_COMPILER};CMAKE=${CMAKE_COMMAND};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
endforeach()
