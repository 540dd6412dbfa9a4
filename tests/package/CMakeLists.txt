# A project outside daub's own build, which .ci/package builds against the installed library.
cmake_minimum_required(VERSION 3.25)
project(stylize LANGUAGES CXX)

find_package(daub 0.1 REQUIRED)
add_executable(stylize stylize.cpp)
target_link_libraries(stylize PRIVATE daub::daub)
