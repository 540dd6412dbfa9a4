cmake_minimum_required(VERSION 3.25)
project(daub VERSION 0.2.0 DESCRIPTION "Stylizes video, frame sequences and G-buffer dumps" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
# -O3 makes the host code slower to build and no faster to run.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

option(DAUB_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(DAUB_FUZZ "Build the libFuzzer programs; scripts/fuzz sets the flags that they need" OFF)
option(DAUB_FREI0R "Build the plug-in for video editors when frei0r.h is found" ON)
option(DAUB_WERROR "Treat warnings as errors" OFF)

# Contraction into fused multiply-adds would make pixels depend on the CPU.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-semantic-interposition)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${DAUB_WERROR}>:-Werror>)
# Clang reports the deprecated function that libstdc++ 12 itself calls in stable_sort.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

include(cmake/UsualHeaders.cmake)
include(GNUInstallDirs)
# The engine finds its image module and its shader compiler beside itself, so the three have a folder of their own.
set(daub_private_folder ${CMAKE_INSTALL_LIBDIR}/daub)

add_subdirectory(lib)
add_subdirectory(cli)
include(cmake/Install.cmake)
if(DAUB_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
