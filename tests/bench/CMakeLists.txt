facetry_add_executable(whole_process whole_process.cpp)
target_include_directories(whole_process PRIVATE ..)
add_dependencies(whole_process facetry_program)

facetry_add_executable(redundancy redundancy.cpp)

find_library(QHULL_LIBRARY qhull_r)
find_path(QHULL_INCLUDE_DIR libqhull_r/qhull_ra.h)
if(QHULL_LIBRARY AND QHULL_INCLUDE_DIR)
  facetry_add_executable(small_calls small_calls.cpp)
  target_include_directories(small_calls PRIVATE ..)
  target_include_directories(small_calls SYSTEM PRIVATE ${QHULL_INCLUDE_DIR})
  target_link_libraries(small_calls PRIVATE ${QHULL_LIBRARY})
else()
  message(STATUS "facetry: libqhull_r was not found, so the benchmark of small calls is left out")
endif()

facetry_add_executable(control_sets control_sets.cpp)
target_include_directories(control_sets PRIVATE ..)
