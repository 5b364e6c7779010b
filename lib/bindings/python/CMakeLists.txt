find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(copocert_python NB_SUPPRESS_WARNINGS ${sources})
# nanobind's own sources are not ours to keep free of warnings.
target_compile_options(nanobind-static PRIVATE -w)
set_target_properties(copocert_python PROPERTIES OUTPUT_NAME _native)
target_compile_definitions(copocert_python PRIVATE COPOCERT_VERSION="${PROJECT_VERSION}")
target_link_libraries(copocert_python PRIVATE copocert::copocert)
target_link_options(copocert_python PRIVATE ${export_only_the_interface})

install(TARGETS copocert_python LIBRARY DESTINATION copocert COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS copocert_command copocert_verify_command
        RUNTIME DESTINATION copocert/bin COMPONENT python EXCLUDE_FROM_ALL)
