# Defines copocert::copocert (the prover), copocert::verify and copocert::c (the C interface).
# With COMPONENTS, which are copocert, verify and c, it looks only for what those need.
include(CMakeFindDependencyMacro)

if(NOT copocert_FIND_COMPONENTS)
  set(copocert_FIND_COMPONENTS copocert verify c)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/copocert-verify-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/copocert-c-targets.cmake)
# A project in C alone has no use for the static C++ library.
if("copocert" IN_LIST copocert_FIND_COMPONENTS AND CMAKE_CXX_COMPILER_LOADED)
  find_dependency(fmt)
  find_dependency(Threads)
  find_dependency(ZLIB)
  include(${CMAKE_CURRENT_LIST_DIR}/copocert-targets.cmake)
endif()

foreach(copocert_component IN LISTS copocert_FIND_COMPONENTS)
  if(copocert_FIND_REQUIRED_${copocert_component} AND NOT TARGET copocert::${copocert_component})
    set(copocert_FOUND FALSE)
    set(copocert_NOT_FOUND_MESSAGE "copocert has no component ${copocert_component}")
  endif()
endforeach()
