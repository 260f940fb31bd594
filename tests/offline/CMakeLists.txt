add_library(offline_support STATIC record.cpp)
target_link_libraries(offline_support PUBLIC test_harness)

dyncluster_add_test(hindsight_test SOURCES hindsight_test.cpp plain_program.cpp
                    LIBRARIES offline_support dyncluster)
dyncluster_add_test(recourse_test SOURCES recourse_test.cpp
                    LIBRARIES offline_support paper_streams dyncluster)
dyncluster_test_on_data(recourse_test)
