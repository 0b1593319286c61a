# facetry::compiled: what <facetry/src.hpp> compiles, as a static library of three parts.

set(compiled_sources)
foreach(part IN ITEMS EXACT DOUBLE LONG_DOUBLE)
  string(TOLOWER ${part} stem)
  set(source ${PROJECT_BINARY_DIR}/compiled/${stem}.cpp)
  file(CONFIGURE OUTPUT ${source}
       CONTENT "#include <facetry/detail/drive/core/instances.hpp>\nFACETRY_DETAIL_COMPILE_${part}\n")
  list(APPEND compiled_sources ${source})
endforeach()

add_library(facetry_compiled STATIC ${compiled_sources})
add_library(facetry::compiled ALIAS facetry_compiled)
target_link_libraries(facetry_compiled PUBLIC facetry::facetry)
target_compile_definitions(facetry_compiled PUBLIC FACETRY_SEPARATE_COMPILATION)
set_target_properties(facetry_compiled PROPERTIES EXPORT_NAME compiled OUTPUT_NAME facetry
                                                  POSITION_INDEPENDENT_CODE ON)
if(NOT FACETRY_INSTALL OR NOT FACETRY_INSTALL_COMPILED)
  set_target_properties(facetry_compiled PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
if(PROJECT_IS_TOP_LEVEL)
  facetry_set_up_target(facetry_compiled)
  target_compile_definitions(facetry_compiled PUBLIC $<BUILD_INTERFACE:FACETRY_DETAIL_SAME_FLAGS>)
  # Without a build type, as under the sanitizers, the parts that the tests lean on are still optimised.
  list(FILTER compiled_sources EXCLUDE REGEX long_double)
  set_source_files_properties(${compiled_sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:None>:-O1>)
  # Arithmetic on `long double` has no vector instructions to gain from more.
  set_source_files_properties(${PROJECT_BINARY_DIR}/compiled/long_double.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endif()

# For facetry's own programs, some of which are built without optimisation. The linker keeps the first copy of
# an inline function, and that should be the library's.
add_library(facetry_optimised INTERFACE)
target_link_libraries(facetry_optimised INTERFACE facetry::compiled)
target_link_options(facetry_optimised INTERFACE $<TARGET_OBJECTS:facetry_compiled>)
