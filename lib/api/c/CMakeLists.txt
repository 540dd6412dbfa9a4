# libdaub.so.0, which exports the functions of daub.h and nothing else.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(daub-c SHARED ${sources})
set_target_properties(daub-c PROPERTIES OUTPUT_NAME daub EXPORT_NAME c SOVERSION 0 CXX_VISIBILITY_PRESET hidden
    LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(daub-c PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib/api>)
target_link_libraries(daub-c PRIVATE $<BUILD_INTERFACE:daub>)
daub_use_usual_headers(daub-c hidden)
# Hosts unload plug-ins, and the engine's threads and exit handlers must not lose their code.
target_link_options(daub-c PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:-z,nodelete)
# At -O2, GCC leaves loops of unknown length unvectorised.
set_source_files_properties(interleave.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

file(RELATIVE_PATH installed_program /${daub_private_folder} /${CMAKE_INSTALL_BINDIR}/daub)
set_source_files_properties(child_program.cpp PROPERTIES COMPILE_DEFINITIONS
    "DAUB_INSTALLED_PROGRAM=\"${installed_program}\";DAUB_BUILT_PROGRAM=\"../bin/daub\"")
