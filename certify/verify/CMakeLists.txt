file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(copocert_verify INTERFACE)
add_library(copocert::verify ALIAS copocert_verify)
target_include_directories(copocert_verify INTERFACE include)
