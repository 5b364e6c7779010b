file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(copocert_c SHARED ${sources})
add_library(copocert::c ALIAS copocert_c)
set_target_properties(copocert_c PROPERTIES EXPORT_NAME c VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_include_directories(copocert_c PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_definitions(copocert_c PRIVATE COPOCERT_VERSION="${PROJECT_VERSION}")
target_link_libraries(copocert_c PRIVATE copocert::copocert)
target_link_options(copocert_c PRIVATE ${export_only_the_interface})
