# The library under the flags that users compile with. `check_consumers` covers the ways to obtain it.

# Passes if compiling `source` with the flags that follow is refused with `message`.
function(facetry_add_refusal_test name source message)
  set(eigen_folders $<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>)
  add_test(NAME package/${name}
           COMMAND ${CMAKE_CXX_COMPILER} -std=c++17 -fsyntax-only -Wfatal-errors ${ARGN}
                   -I${PROJECT_SOURCE_DIR}/include "-I$<JOIN:${eigen_folders},;-I>"
                   ${CMAKE_CURRENT_SOURCE_DIR}/${source}
           COMMAND_EXPAND_LISTS)
  set_tests_properties(package/${name} PROPERTIES PASS_REGULAR_EXPRESSION "error.*${message}")
endfunction()

facetry_add_refusal_test(refuses_fast_math contraction.cpp "facetry needs IEEE arithmetic" -ffast-math)
facetry_add_refusal_test(refuses_finite_math contraction.cpp "facetry needs IEEE arithmetic" -ffinite-math-only)
facetry_add_refusal_test(refuses_unsigned_scalar scalar_choice.cpp "facetry: the scalar must be" -DSCALAR=unsigned)

# It compiles the engines once more, which `tests/run` has no time for.
option(FACETRY_TEST_CONTRACTION "Test the library with contraction into FMA instructions" OFF)
if(NOT FACETRY_TEST_CONTRACTION)
  return()
endif()
facetry_add_executable(facetry_contraction contraction.cpp)
target_compile_options(facetry_contraction PRIVATE -O2 -ffp-contract=fast)
if(NOT CMAKE_CROSSCOMPILING)
  include(CheckCXXSourceRuns)
  check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"fma\"); }" FACETRY_HOST_HAS_FMA)
  target_compile_options(facetry_contraction PRIVATE $<$<BOOL:${FACETRY_HOST_HAS_FMA}>:-mfma>)
endif()
add_test(NAME package/contraction COMMAND facetry_contraction)
