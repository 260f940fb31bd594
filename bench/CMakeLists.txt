# The benchmark programs, which scripts/bench drives. They are built on request only.
add_library(bench_support STATIC EXCLUDE_FROM_ALL flags.cpp)
target_link_libraries(bench_support PUBLIC test_support dyncluster)

foreach(program IN ITEMS stream_bench live_bench batch_bench farthest_first)
  add_executable(${program} EXCLUDE_FROM_ALL ${program}.cpp)
  target_link_libraries(${program} PRIVATE bench_support)
endforeach()
target_sources(stream_bench PRIVATE audit.cpp heap.cpp workload.cpp)
target_sources(live_bench PRIVATE workload.cpp)
# An operator new that replaces the standard one may not be inlined.
set_source_files_properties(heap.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# LD_LIBRARY_PATH outranks a RUNPATH, but not the older RPATH.
target_link_options(stream_bench PRIVATE LINKER:--enable-new-dtags)

# The peer is as fast as the compiler can make it, on the machine that runs it.
target_compile_options(farthest_first PRIVATE -O3 -ffast-math -march=native)
