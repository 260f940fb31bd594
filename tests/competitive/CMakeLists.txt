# The paper's streams, which the offline tests play too.
add_library(paper_streams STATIC adversary.cpp trials.cpp)
target_link_libraries(paper_streams PUBLIC test_harness test_support)

# Runs a test again on each source of real data. Each run is skipped alone if its data is absent.
function(dyncluster_test_on_data name)
  foreach(source cities uci)
    add_test(NAME ${name}_${source} COMMAND ${name} ${source}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name}_${source} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
  endforeach()
endfunction()

dyncluster_add_test(theorem_test SOURCES theorem_test.cpp optimum.cpp
                    LIBRARIES paper_streams dyncluster)
dyncluster_test_on_data(theorem_test)
dyncluster_add_test(invariants_test SOURCES invariants_test.cpp invariants.cpp
                    LIBRARIES test_harness dyncluster_objects)
dyncluster_add_test(hybrid_test SOURCES hybrid_test.cpp LIBRARIES paper_streams dyncluster)
