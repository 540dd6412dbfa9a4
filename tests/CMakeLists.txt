find_package(doctest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(daub_test_support STATIC ${support_sources})
target_include_directories(daub_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(daub_test_support PUBLIC daub doctest::doctest)
target_compile_definitions(daub_test_support PUBLIC
    DOCTEST_CONFIG_SUPER_FAST_ASSERTS
    DAUB_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    DAUB_BINARY="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/daub")
# Tests build three times faster without optimisation, and spend their time in the library.
target_compile_options(daub_test_support PUBLIC -O0)
daub_use_usual_headers(daub_test_support test_library)

# Each folder of *_test.cpp files is one program: engine/chain/ is test-engine-chain.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
foreach(source ${test_sources})
    cmake_path(GET source PARENT_PATH folder)
    string(REPLACE "/" "-" folder ${folder})
    if(NOT TARGET test-${folder})
        add_executable(test-${folder})
        target_link_libraries(test-${folder} PRIVATE daub_test_support)
        daub_use_usual_headers(test-${folder} program)
        add_test(NAME ${folder} COMMAND test-${folder})
    endif()
    target_sources(test-${folder} PRIVATE ${source})
endforeach()

target_link_libraries(test-api PRIVATE daub_as_installed ${CMAKE_DL_LIBS})
add_subdirectory(release)
add_subdirectory(reference)

find_package(rapidcheck REQUIRED)
target_link_libraries(test-properties PRIVATE rapidcheck)

# Each fuzz target is also built without libFuzzer, so that it keeps compiling and is linted.
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.cpp)
add_library(daub_fuzz_targets OBJECT ${fuzz_sources})
target_link_libraries(daub_fuzz_targets PRIVATE daub_test_support)
daub_use_usual_headers(daub_fuzz_targets test_library)
if(DAUB_FUZZ)
    foreach(source ${fuzz_sources})
        cmake_path(GET source STEM name)
        add_executable(fuzz-${name} ${source})
        target_include_directories(fuzz-${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
        target_link_libraries(fuzz-${name} PRIVATE daub -fsanitize=fuzzer)
    endforeach()
endif()

# The programs that use the installed library are built here for the same reason.
file(GLOB package_sources CONFIGURE_DEPENDS package/*.cpp)
add_library(daub_package_example OBJECT ${package_sources})
target_compile_options(daub_package_example PRIVATE -O0)
target_link_libraries(daub_package_example PRIVATE daub_as_installed)
