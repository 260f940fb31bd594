foreach(name minimal daylight)
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE dyncluster::dyncluster m)
endforeach()
