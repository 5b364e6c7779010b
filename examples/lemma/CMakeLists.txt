cmake_minimum_required(VERSION 3.22)
project(lemma LANGUAGES CXX)

find_package(copocert 1.0 REQUIRED)
add_executable(lemma lemma.cpp)
target_link_libraries(lemma PRIVATE copocert::copocert)
