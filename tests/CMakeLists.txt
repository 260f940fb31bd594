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
  ${CMOCKA_LIBRARY} ${GLPK_LIBRARY} Threads::Threads $<$<NOT:$<BOOL:${MSVC}>>:m> ${CMAKE_DL_LIBS})

# Each label has a target that builds its tests alone: "threads" for ThreadSanitizer, and "portable"
# for other platforms.
add_custom_target(threads_tests)
add_custom_target(portable_tests)

# dyncluster_add_test(NAME SOURCES file... LIBRARIES target... [LABELS label...])
# Tests run in the repository's root, and exit with 77 when their data is absent.
function(dyncluster_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES;LABELS")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE test_support ${arg_LIBRARIES})
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 LABELS "${arg_LABELS}")
  # cmocka exits with 0 after a skip. It ends with this line only if nothing failed.
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION " SKIPPED TEST.S.[\r\n]*$")
  foreach(label IN LISTS arg_LABELS)
    if(TARGET ${label}_tests)
      add_dependencies(${label}_tests ${name})
    endif()
  endforeach()
  if(WIN32)  # a program finds a DLL beside itself
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  endif()
endfunction()

if(NOT DYNCLUSTER_GLPK)
  message(STATUS "Most tests need GLPK, so only those of a build without it will run")
  dyncluster_add_test(without_glpk_test SOURCES hosts/without_glpk_test.c LIBRARIES dyncluster)
  add_subdirectory(package)
  return()
endif()

function(dyncluster_add_each_test pattern prefix library)
  file(GLOB programs CONFIGURE_DEPENDS ${pattern})
  foreach(source IN LISTS programs)
    get_filename_component(stem ${source} NAME_WE)
    dyncluster_add_test(${prefix}${stem} SOURCES ${source} LIBRARIES ${library} LABELS ${ARGN})
  endforeach()
endfunction()

dyncluster_add_each_test(*_test.c "" dyncluster portable)
dyncluster_add_each_test(unit/*_test.cpp unit_ dyncluster_objects)

# The harness comes first, since the others ask which targets it has.
add_subdirectory(harness)
file(GLOB subprojects CONFIGURE_DEPENDS */CMakeLists.txt)
list(FILTER subprojects EXCLUDE REGEX "/harness/CMakeLists.txt$")
foreach(subproject IN LISTS subprojects)
  get_filename_component(directory ${subproject} DIRECTORY)
  add_subdirectory(${directory})
endforeach()
