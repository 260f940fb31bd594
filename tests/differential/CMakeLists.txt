# The differential tester, which docs/guide/building.md describes. It needs POSIX signals.
if(NOT UNIX)
  return()
endif()

dyncluster_add_test(differential_test
  SOURCES distances.cpp draw.cpp last_words.cpp main.cpp mistakes.cpp plans.cpp promises.cpp
          readings.cpp refusals.cpp saboteur.cpp stream.cpp tally.cpp twin.cpp
  LIBRARIES test_harness dyncluster_miniature)
if(TARGET faulty_heap)
  target_link_libraries(differential_test PRIVATE faulty_heap)
endif()
