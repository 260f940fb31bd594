# The promises of the header and the guide, on inputs of full size that once broke them.
foreach(name cancel deferred departed forget outliers proof)
  dyncluster_add_test(claims_${name}_test SOURCES ${name}_test.cpp LIBRARIES test_harness dyncluster)
endforeach()
