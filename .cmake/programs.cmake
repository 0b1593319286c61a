# How facetry's own programs are compiled. None of it reaches users of the library.

function(facetry_set_up_target name)
  target_link_libraries(${name} PRIVATE facetry::facetry)
  target_compile_options(${name} PRIVATE -Wall -Wextra -Wconversion $<$<BOOL:${FACETRY_WERROR}>:-Werror>)
  target_compile_definitions(${name} PRIVATE $<$<CONFIG:None,Debug>:FACETRY_ASSERTIONS=1>)
endfunction()

function(facetry_add_executable name)
  add_executable(${name} ${ARGN})
  facetry_set_up_target(${name})
endfunction()

# Compiles the sources of `target` as `count` translation units. Instantiating the library is most of the cost
# of each, so few large ones build much sooner than many small ones.
function(facetry_compile_in_batches target count)
  get_target_property(sources ${target} SOURCES)
  list(LENGTH sources total)
  math(EXPR size "(${total} + ${count} - 1) / ${count}")
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE ${size})
endfunction()
