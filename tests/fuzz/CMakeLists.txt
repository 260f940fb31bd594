# The libFuzzer targets, which scripts/fuzz builds and runs.
if(NOT DYNCLUSTER_SANITIZE MATCHES fuzzer)
  return()
endif()

foreach(target calls load)
  add_executable(fuzz_${target} ${target}.cpp)
  target_link_libraries(fuzz_${target} PRIVATE test_harness)
  target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)

  # Inputs that once found a fault.
  file(GLOB findings CONFIGURE_DEPENDS findings/${target}/*)
  if(findings)
    add_test(NAME fuzz_${target}_findings COMMAND fuzz_${target} -timeout=60 ${findings})
  endif()
endforeach()

# Few calls reach the methods for large inputs only in the miniature. Snapshots must load as they do
# in the library itself.
target_link_libraries(fuzz_calls PRIVATE dyncluster_miniature)
target_link_libraries(fuzz_load PRIVATE dyncluster)
