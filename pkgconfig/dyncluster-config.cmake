# Defines dyncluster::dyncluster, and dyncluster::dyncluster_static where that was installed.
include("${CMAKE_CURRENT_LIST_DIR}/dyncluster-targets.cmake")
