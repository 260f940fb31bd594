dyncluster_add_test(theorem_test SOURCES theorem_test.cpp optimum.cpp
                    LIBRARIES test_harness dyncluster)
dyncluster_add_test(invariants_test SOURCES invariants_test.cpp invariants.cpp
                    LIBRARIES test_harness dyncluster_objects)
