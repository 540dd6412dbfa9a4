daub_add_layer(frame)

file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernels/*)
add_custom_command(OUTPUT kernel_edition.cpp
    COMMAND ${CMAKE_COMMAND} -Dfolder=${PROJECT_SOURCE_DIR}/kernels -Doutput=kernel_edition.cpp
        -P ${PROJECT_SOURCE_DIR}/cmake/KernelEdition.cmake
    DEPENDS ${kernel_sources} ${PROJECT_SOURCE_DIR}/cmake/KernelEdition.cmake
    VERBATIM)
target_sources(daub_frame PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/kernel_edition.cpp)
