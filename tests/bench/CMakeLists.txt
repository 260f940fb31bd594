# The benchmark programs, which scripts/bench drives. They are built on request only.
add_library(bench_support STATIC EXCLUDE_FROM_ALL flags.cpp scan.cpp)
target_link_libraries(bench_support PUBLIC test_support dyncluster)

# The unit of time is as fast as the compiler can make it, on the machine that runs it.
set_source_files_properties(scan.cpp PROPERTIES COMPILE_OPTIONS "-O3;-ffast-math;-march=native")

add_executable(stream_bench EXCLUDE_FROM_ALL stream_bench.cpp heap.cpp)
target_link_libraries(stream_bench PRIVATE bench_support)
