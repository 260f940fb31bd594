# The library inside processes that are not as it would have them.

dyncluster_add_test(float_mode_test SOURCES float_mode_test.c LIBRARIES dyncluster LABELS portable)
dyncluster_add_test(exchange_test SOURCES exchange_test.c LIBRARIES dyncluster LABELS portable)
if(WIN32)
  return()
endif()

dyncluster_add_test(thread_exit_test SOURCES thread_exit_test.c LIBRARIES dyncluster
  LABELS portable)

# It takes the place of one of GLPK's functions, which only works in a shared library.
if(NOT GLPK_LIBRARY MATCHES "\\.a$")
  dyncluster_add_test(glpk_host_test SOURCES glpk_host_test.c LIBRARIES dyncluster)
endif()

# What DYNCLUSTER_GLPK=OFF builds, from the objects that are here already.
add_library(objects_without_glpk OBJECT ${PROJECT_SOURCE_DIR}/src/lp/none/simplex.cpp)
target_link_libraries(objects_without_glpk PRIVATE dyncluster_objects)
dyncluster_add_test(without_glpk_test SOURCES without_glpk_test.c
  $<TARGET_OBJECTS:objects_without_glpk>
  "$<FILTER:$<TARGET_OBJECTS:dyncluster_objects>,EXCLUDE,/lp/glpk/[^/]*$>")
set_target_properties(without_glpk_test PROPERTIES LINKER_LANGUAGE CXX)

# A C program that has no C++ runtime until it opens the library, and replaces glibc's malloc.
include(CheckFunctionExists)
check_function_exists(__libc_realloc DYNCLUSTER_HAS_GLIBC)
if(DYNCLUSTER_HAS_GLIBC AND NOT DYNCLUSTER_SANITIZE)
  add_executable(dlopen_test dlopen_test.c)
  target_include_directories(dlopen_test PRIVATE .. ${PROJECT_SOURCE_DIR}/include
    ${CMOCKA_INCLUDE_DIR})
  target_link_libraries(dlopen_test PRIVATE ${CMOCKA_LIBRARY} Threads::Threads ${CMAKE_DL_LIBS})
  add_dependencies(dlopen_test dyncluster)
  add_test(NAME dlopen_test COMMAND dlopen_test $<TARGET_FILE:dyncluster>)
endif()
