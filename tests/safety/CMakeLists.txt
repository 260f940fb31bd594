foreach(name property callback snapshot scale)
  dyncluster_add_test(${name}_test SOURCES ${name}_test.cpp LIBRARIES test_harness dyncluster)
endforeach()
dyncluster_add_test(fixture_test SOURCES fixture_test.cpp LIBRARIES test_harness dyncluster)
foreach(name thread live)
  dyncluster_add_test(${name}_test SOURCES ${name}_test.cpp LIBRARIES test_harness dyncluster
    LABELS threads)
endforeach()

if(TARGET faulty_heap)
  dyncluster_add_test(memory_test SOURCES memory_test.cpp
    LIBRARIES faulty_heap test_harness dyncluster)
  # The longest test starts first, so that it does not run alone at the end.
  set_tests_properties(memory_test PROPERTIES COST 1000)
endif()
