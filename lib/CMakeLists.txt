# The engine, with all its C++ symbols: for the program, the C interface in api/c, and the released C++ headers.
add_library(daub SHARED)
set_target_properties(daub PROPERTIES OUTPUT_NAME daub-engine EXPORT_NAME engine)
target_include_directories(daub PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_definitions(daub PUBLIC DAUB_VERSION="${PROJECT_VERSION}")
target_link_libraries(daub PUBLIC fmt::fmt Threads::Threads PRIVATE ${CMAKE_DL_LIBS})

# Makes the sources of this folder, and of the subfolders named, the object library daub_NAME inside the engine.
function(daub_add_layer name)
    list(TRANSFORM ARGN APPEND "/*.cpp")
    file(GLOB sources CONFIGURE_DEPENDS *.cpp ${ARGN})
    add_library(daub_${name} OBJECT ${sources})
    target_include_directories(daub_${name} PRIVATE ${PROJECT_SOURCE_DIR}/lib ${PROJECT_SOURCE_DIR})
    # Only these say the version, so a new one does not rebuild the rest.
    if(name MATCHES "^(io|job|tools)$")
        target_compile_definitions(daub_${name} PRIVATE DAUB_VERSION="${PROJECT_VERSION}")
    endif()
    target_link_libraries(daub_${name} PRIVATE fmt::fmt)
    daub_use_usual_headers(daub_${name} layer)
    target_link_libraries(daub PRIVATE $<BUILD_INTERFACE:daub_${name}>)
    if(CMAKE_CURRENT_SOURCE_DIR MATCHES "/lib/engine/[a-z]+$")
        set_property(GLOBAL APPEND PROPERTY daub_engine_objects daub_${name})
    endif()
endfunction()

# Each layer uses only those before it, which CheckIncludes.cmake enforces.
set(layers core engine/device engine/ops engine/picture engine/frame engine/hud engine/neural engine/track engine/shader engine/filters engine/chain io job tools api)
foreach(layer ${layers})
    add_subdirectory(${layer})
endforeach()

file(GLOB_RECURSE checked CONFIGURE_DEPENDS *.h *.cpp ${PROJECT_SOURCE_DIR}/kernels/*)
add_custom_command(OUTPUT includes.checked
    COMMAND ${CMAKE_COMMAND} -Droot=${PROJECT_SOURCE_DIR} "-Dlayers=${layers}" -P ${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake
    COMMAND ${CMAKE_COMMAND} -E touch includes.checked
    DEPENDS ${checked} ${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake
    COMMENT "Checking the direction of includes"
    VERBATIM)
target_sources(daub PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/includes.checked)

# The engine's objects in a program with no codec. It does not link if they ever call one, or a later layer.
get_property(engine GLOBAL PROPERTY daub_engine_objects)
file(CONFIGURE OUTPUT engine_alone.cpp CONTENT "int main() {}\n")
add_executable(daub-engine-alone ${CMAKE_CURRENT_BINARY_DIR}/engine_alone.cpp)
set_target_properties(daub-engine-alone PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(daub-engine-alone PRIVATE daub_core ${engine} Threads::Threads ${CMAKE_DL_LIBS})
