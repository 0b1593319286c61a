# Read by find_package(facetry). Defines the target facetry::facetry, and facetry::compiled if it was installed.

include(CMakeFindDependencyMacro)
find_dependency(Threads)
if(NOT TARGET Eigen3::Eigen)
  # Eigen accepts a request only within one major version.
  find_package(Eigen3 5 QUIET NO_MODULE)
  if(NOT Eigen3_FOUND)
    find_dependency(Eigen3 3.4 NO_MODULE)
  endif()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/facetry-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/facetry-compiled-targets.cmake" OPTIONAL)
