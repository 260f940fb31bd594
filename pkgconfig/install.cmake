# Install rules. The package files find everything from where they lie, so they are right under
# `cmake --install --prefix`, under DESTDIR, and after the installed tree has moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(libraries dyncluster)
if(DYNCLUSTER_STATIC)
  list(APPEND libraries dyncluster_static)
endif()
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME development)
install(TARGETS ${libraries} EXPORT dyncluster
  RUNTIME COMPONENT runtime
  LIBRARY COMPONENT runtime NAMELINK_COMPONENT development
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES include/dyncluster.h TYPE INCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/dyncluster COMPONENT runtime)

# find_package(dyncluster). The ABI only grows, so any later version will do.
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/dyncluster)
install(EXPORT dyncluster NAMESPACE dyncluster:: FILE dyncluster-targets.cmake
  DESTINATION ${package_dir})
write_basic_package_version_file(dyncluster-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES pkgconfig/dyncluster-config.cmake
  ${PROJECT_BINARY_DIR}/dyncluster-config-version.cmake DESTINATION ${package_dir})

# pkg-config dyncluster.
if(IS_ABSOLUTE "${CMAKE_INSTALL_LIBDIR}")
  set(pc_prefix ${CMAKE_INSTALL_PREFIX})
else()
  file(RELATIVE_PATH up_to_prefix /prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig /prefix)
  string(REGEX REPLACE "/$" "" pc_prefix "\${pcfiledir}/${up_to_prefix}")
endif()
foreach(kind LIBDIR INCLUDEDIR)
  set(pc_${kind} ${CMAKE_INSTALL_${kind}})
  if(NOT IS_ABSOLUTE "${pc_${kind}}")
    string(PREPEND pc_${kind} "\${prefix}/")
  endif()
endforeach()

# GLPK has no .pc file to say what its own static library needs, so name what it can be built with.
set(private_libraries ${GLPK_LIBRARY})
foreach(name amd colamd suitesparseconfig gmp ltdl z)
  find_library(GLPK_${name}_LIBRARY ${name})
  mark_as_advanced(GLPK_${name}_LIBRARY)
  if(DYNCLUSTER_GLPK AND GLPK_${name}_LIBRARY)
    list(APPEND private_libraries ${GLPK_${name}_LIBRARY})
  endif()
endforeach()
set(private_flags "")
foreach(library IN LISTS private_libraries)
  get_filename_component(directory ${library} DIRECTORY)
  if(NOT directory IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
    list(APPEND private_flags -L${directory})
  endif()
  get_filename_component(stem ${library} NAME_WE)
  string(REGEX REPLACE "^lib" "-l" flag ${stem})
  list(APPEND private_flags ${flag})
endforeach()
list(TRANSFORM cxx_runtime PREPEND -l OUTPUT_VARIABLE runtime_flags)
string(JOIN " " pc_private ${private_flags} ${runtime_flags} -pthread)

configure_file(pkgconfig/dyncluster.pc.in dyncluster.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/dyncluster.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
