foreach(name sum_demand sum_optimum)
  dyncluster_add_test(${name}_test SOURCES ${name}_test.cpp LIBRARIES test_harness dyncluster)
endforeach()
