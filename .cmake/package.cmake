# What `cmake --install` and `cpack` deliver: the headers, the library, the CMake package, the manual and the
# program.

include(CMakePackageConfigHelpers)

set(config_folder ${CMAKE_INSTALL_DATADIR}/cmake/facetry)
write_basic_package_version_file(facetry-config-version.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)

install(DIRECTORY include/facetry TYPE INCLUDE)
install(TARGETS facetry EXPORT facetry-targets)
install(EXPORT facetry-targets NAMESPACE facetry:: DESTINATION ${config_folder})
if(FACETRY_INSTALL_COMPILED)
  install(TARGETS facetry_compiled EXPORT facetry-compiled-targets)
  install(EXPORT facetry-compiled-targets NAMESPACE facetry:: DESTINATION ${config_folder})
endif()
install(FILES .cmake/facetry-config.cmake ${PROJECT_BINARY_DIR}/facetry-config-version.cmake
        DESTINATION ${config_folder})
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
foreach(program IN ITEMS facetry_program facetry_mpi_program)
  if(TARGET ${program})
    install(TARGETS ${program})
  endif()
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_VENDOR "The facetry authors")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/[.]git/" "${PROJECT_SOURCE_DIR}/build[^/]*/")
  set(CPACK_VERBATIM_VARIABLES ON)
  include(CPack)
endif()
