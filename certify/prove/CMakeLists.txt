find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(copocert_command ${sources})
set_target_properties(copocert_command PROPERTIES OUTPUT_NAME copocert)
target_link_libraries(copocert_command PRIVATE copocert::copocert CLI11::CLI11
                      nlohmann_json::nlohmann_json fmt::fmt Threads::Threads)
set_source_files_properties(arguments.cpp PROPERTIES
  COMPILE_DEFINITIONS COPOCERT_VERSION="${PROJECT_VERSION}")
