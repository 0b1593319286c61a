# Turns the ```cpp blocks of Markdown pages into one C++ program, so that the manual cannot go stale.
#
# - A block with `int main` is a whole program that ends with `main`. It is compiled and run, and must return 0.
# - Any other block is a list of statements. It is compiled inside the scope of the page's earlier such blocks,
#   so it may use or redeclare their variables.
#
# All #include lines move to the top. Errors are reported at the page's own line numbers.

# Appends to `includes`, `definitions` and `calls` in the caller's scope.
function(facetry_extract_page page)
  file(READ ${page} rest)
  string(MAKE_C_IDENTIFIER "page_${page}" page_name)
  set(line 1)
  set(statements "")
  set(closers "")
  while(TRUE)
    string(FIND "${rest}" "```cpp\n" start)
    if(start EQUAL -1)
      break()
    endif()
    math(EXPR start "${start} + 7")
    string(SUBSTRING "${rest}" 0 ${start} skipped)
    string(REGEX REPLACE "[^\n]" "" newlines "${skipped}")
    string(LENGTH "${newlines}" count)
    math(EXPR line "${line} + ${count}")
    string(SUBSTRING "${rest}" ${start} -1 rest)
    string(FIND "${rest}" "```" end)
    string(SUBSTRING "${rest}" 0 ${end} block)

    string(REGEX MATCHALL "#include *[<\"][^>\"]*[>\"]" found "${block}")
    list(APPEND includes ${found})
    string(REGEX REPLACE "#include[^\n]*" "" block "${block}")
    set(block "\n#line ${line} \"${page}\"\n${block}")
    if(block MATCHES "int main *\\(")
      # Only the real main may leave out its return statement.
      string(FIND "${block}" "}" last_brace REVERSE)
      string(SUBSTRING "${block}" 0 ${last_brace} block)
      string(APPEND definitions "namespace ${page_name}_${line} {${block}return 0; }\n}\n")
      string(APPEND calls "  failures += run(${page_name}_${line}::main, \"${page}:${line}\");\n")
    else()
      string(APPEND statements "{${block}")
      string(APPEND closers "}")
    endif()
  endwhile()
  string(APPEND definitions "inline void ${page_name}() {${statements}${closers}}\n")
  foreach(variable includes definitions calls)
    set(${variable} "${${variable}}" PARENT_SCOPE)
  endforeach()
endfunction()

# Writes the program for the pages, and the example programs, that follow `output`.
function(facetry_write_doc_samples output)
  set(includes "#include <facetry/facetry.hpp>" "#include <iostream>")
  set(definitions "")
  set(calls "")
  foreach(page IN LISTS ARGN)
    if(page MATCHES "/([a-z_0-9]+)[.]cpp$")
      string(APPEND definitions "#define main example_${CMAKE_MATCH_1}\n#include \"${page}\"\n#undef main\n")
      string(APPEND calls "  failures += run(example_${CMAKE_MATCH_1}, \"${page}\");\n")
    else()
      facetry_extract_page(${page})
    endif()
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  list(REMOVE_DUPLICATES includes)
  list(JOIN includes "\n" includes)
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/doc_samples.cpp.in ${output} @ONLY)
endfunction()
