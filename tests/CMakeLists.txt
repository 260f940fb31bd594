find_path(CMOCKA_INCLUDE_DIR cmocka.h)
find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_INCLUDE_DIR OR NOT CMOCKA_LIBRARY)
  message(FATAL_ERROR "The tests need cmocka. Install it (libcmocka-dev on Debian and Ubuntu), "
                      "or configure with -DBUILD_TESTING=OFF.")
endif()

# Helpers for every test. They call dc_* from whichever form of the library the test links.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/include)
target_include_directories(test_support SYSTEM PUBLIC ${CMOCKA_INCLUDE_DIR} ${GLPK_INCLUDE_DIR})
target_link_libraries(test_support PUBLIC
  ${CMOCKA_LIBRARY} ${GLPK_LIBRARY} Threads::Threads m ${CMAKE_DL_LIBS})

# The tests labelled "threads", which are all that ThreadSanitizer needs built.
add_custom_target(threads_tests)

# dyncluster_add_test(NAME SOURCES file... LIBRARIES target... [LABELS label...])
# Tests run in the repository's root, and exit with 77 when their data is absent.
function(dyncluster_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES;LABELS")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE test_support ${arg_LIBRARIES})
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 LABELS "${arg_LABELS}")
  if(threads IN_LIST arg_LABELS)
    add_dependencies(threads_tests ${name})
  endif()
endfunction()

function(dyncluster_add_each_test pattern prefix library)
  file(GLOB programs CONFIGURE_DEPENDS ${pattern})
  foreach(source IN LISTS programs)
    get_filename_component(stem ${source} NAME_WE)
    dyncluster_add_test(${prefix}${stem} SOURCES ${source} LIBRARIES ${library})
  endforeach()
endfunction()

dyncluster_add_each_test(*_test.c "" dyncluster)
dyncluster_add_each_test(unit/*_test.cpp unit_ dyncluster_objects)

file(GLOB subprojects CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(subproject IN LISTS subprojects)
  get_filename_component(directory ${subproject} DIRECTORY)
  add_subdirectory(${directory})
endforeach()
