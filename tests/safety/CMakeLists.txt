foreach(name property callback snapshot scale)
  dyncluster_add_test(${name}_test SOURCES ${name}_test.cpp LIBRARIES test_harness dyncluster)
endforeach()
dyncluster_add_test(fixture_test SOURCES fixture_test.cpp LIBRARIES test_harness dyncluster)
dyncluster_add_test(thread_test SOURCES thread_test.cpp LIBRARIES test_harness dyncluster
  LABELS threads)

# This test replaces malloc, which glibc allows and ThreadSanitizer does not.
include(CheckFunctionExists)
check_function_exists(__libc_realloc DYNCLUSTER_HAS_GLIBC)
if(DYNCLUSTER_HAS_GLIBC AND NOT DYNCLUSTER_SANITIZE MATCHES thread)
  dyncluster_add_test(memory_test SOURCES memory_test.cpp faulty_heap.cpp
    LIBRARIES test_harness dyncluster)
  # A sanitizer calls malloc before it is ready to check anything.
  set_source_files_properties(faulty_heap.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=all)
endif()
