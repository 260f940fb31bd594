# Seeded workloads, and a model to hold an engine to. It knows the library by its C ABI alone.
add_library(test_harness STATIC audit.cpp driver.cpp model.cpp scenario.cpp
  service_audit.cpp workload.cpp)
target_include_directories(test_harness PUBLIC .. ${PROJECT_SOURCE_DIR}/include)
# The tests spend their time in the library, and more optimisation would only slow the build.
target_compile_options(test_harness PUBLIC -O1)
