# The libFuzzer targets, which scripts/fuzz builds and runs.
if(NOT DYNCLUSTER_SANITIZE MATCHES fuzzer)
  return()
endif()

foreach(target calls load)
  add_executable(fuzz_${target} ${target}.cpp)
  target_link_libraries(fuzz_${target} PRIVATE test_harness dyncluster)
  target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)

  # Inputs that once found a fault.
  file(GLOB findings CONFIGURE_DEPENDS findings/${target}/*)
  if(findings)
    add_test(NAME fuzz_${target}_findings COMMAND fuzz_${target} -timeout=60 ${findings})
  endif()
endforeach()
