# A user's project. It takes facetry from FACETRY_URL, from FACETRY_FOLDER or else from an installed package.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(FACETRY_URL)
  include(FetchContent)
  FetchContent_Declare(facetry GIT_REPOSITORY ${FACETRY_URL} GIT_TAG ${FACETRY_COMMIT})
  FetchContent_MakeAvailable(facetry)
elseif(FACETRY_FOLDER)
  add_subdirectory(${FACETRY_FOLDER} facetry)
else()
  find_package(facetry 0.1 REQUIRED)
endif()

if(TARGET facetry_tests OR TARGET facetry_program OR CMAKE_BUILD_TYPE)
  message(FATAL_ERROR "facetry changed more of this project than its own target")
endif()

add_executable(consumer main.cpp square.cpp)
target_link_libraries(consumer PRIVATE facetry::facetry)

add_executable(finder EXCLUDE_FROM_ALL finder.cpp)
target_link_libraries(finder PRIVATE facetry::facetry)

add_executable(compiled_consumer EXCLUDE_FROM_ALL main.cpp square.cpp)
target_link_libraries(compiled_consumer PRIVATE facetry::compiled)
