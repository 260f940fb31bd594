# `cpack` makes the Debian packages libdyncluster0 and libdyncluster-dev.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The dyncluster authors" CACHE STRING "The packages' maintainer")
set(CPACK_STRIP_FILES ON)

if(DYNCLUSTER_GLPK)
  string(JOIN "\n" solver_notice
    "This build links GLPK, the GNU Linear Programming Kit. So the library, and any"
    "program that links it, may be distributed only under the GPL, version 3 or"
    "later. For its text, see /usr/share/common-licenses/GPL-3.")
else()
  set(solver_notice "This build does not link GLPK, so it has only the certified strategy.")
endif()
string(JOIN "\n" CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "A C library that keeps centers near the optimum as points come and go,"
  "and moves them seldom."
  ""
  "${solver_notice}")

# In Debian's format, a field's further lines are indented, and an empty one is a dot.
function(dyncluster_debian_field result text)
  string(STRIP "${text}" text)
  string(REPLACE "\n\n" "\n.\n" text "${text}")
  string(REPLACE "\n" "\n " text "${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

file(READ LICENSE licence)
string(REGEX MATCH "Copyright \\(c\\) ([^\n]+)(.*)" licence "${licence}")
set(holders "${CMAKE_MATCH_1}")
dyncluster_debian_field(terms "${CMAKE_MATCH_2}")
dyncluster_debian_field(solver_comment "${solver_notice}")
configure_file(pkgconfig/copyright.in debian/copyright @ONLY)
# cpack installs by component, so these reach the packages, and not a plain `cmake --install`.
install(FILES ${PROJECT_BINARY_DIR}/debian/copyright
  DESTINATION share/doc/libdyncluster0 COMPONENT runtime EXCLUDE_FROM_ALL)
install(FILES ${PROJECT_BINARY_DIR}/debian/copyright
  DESTINATION share/doc/libdyncluster-dev COMPONENT development EXCLUDE_FROM_ALL)

set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_RUNTIME_PACKAGE_NAME libdyncluster0)
set(CPACK_DEBIAN_RUNTIME_PACKAGE_SECTION libs)
set(CPACK_DEBIAN_RUNTIME_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME libdyncluster-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS "libdyncluster0 (= ${PROJECT_VERSION})")
if(DYNCLUSTER_STATIC AND DYNCLUSTER_GLPK)
  string(APPEND CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS ", libglpk-dev")
endif()

include(CPack)
