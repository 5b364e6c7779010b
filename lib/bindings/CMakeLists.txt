set(export_only_the_interface LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

add_subdirectory(c)
if(COPOCERT_PYTHON)
  add_subdirectory(python)
endif()
