# Seeded workloads, and a model to hold an engine to. It knows the library by its C ABI alone.
add_library(test_harness STATIC audit.cpp cheapest.cpp driver.cpp intrusion.cpp model.cpp scenario.cpp
  service_audit.cpp workload.cpp)
target_include_directories(test_harness PUBLIC .. ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(test_harness PUBLIC test_support)
# The tests spend their time in the library, and more optimisation would only slow the build.
target_compile_options(test_harness PUBLIC -O1)

# This replaces malloc, which glibc allows and ThreadSanitizer does not.
include(CheckFunctionExists)
check_function_exists(__libc_realloc DYNCLUSTER_HAS_GLIBC)
if(DYNCLUSTER_HAS_GLIBC AND NOT DYNCLUSTER_SANITIZE MATCHES thread)
  add_library(faulty_heap OBJECT faulty_heap.cpp)
  target_include_directories(faulty_heap PRIVATE ..)
  # A sanitizer calls malloc before it is ready to check anything.
  set_source_files_properties(faulty_heap.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=all)
endif()
