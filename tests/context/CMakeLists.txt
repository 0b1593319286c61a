# Checks that need a process of their own.

# The sanitizers have an `operator new` of their own.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  facetry_add_executable(facetry_allocations allocations.cpp)
  target_include_directories(facetry_allocations PRIVATE ..)
  target_link_libraries(facetry_allocations PRIVATE facetry_optimised)
  target_compile_options(facetry_allocations PRIVATE -O0)
  add_test(NAME context/allocations COMMAND facetry_allocations)
endif()

facetry_add_executable(facetry_overrun overrun.cpp)
target_compile_definitions(facetry_overrun PRIVATE FACETRY_ASSERTIONS=1)
foreach(kind IN ITEMS array table)
  add_test(NAME context/overrun_${kind} COMMAND facetry_overrun ${kind})
  set_tests_properties(context/overrun_${kind} PROPERTIES PASS_REGULAR_EXPRESSION "${kind}.hpp.*does not hold")
endforeach()
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
  add_dependencies(facetry_tests facetry_overrun)
  add_test(NAME context/overrun_pointer COMMAND facetry_overrun pointer)
  set_tests_properties(context/overrun_pointer PROPERTIES PASS_REGULAR_EXPRESSION container-overflow LABELS unit)
endif()
