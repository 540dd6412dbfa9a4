add_library(daub SHARED)
add_library(daub::daub ALIAS daub)
target_include_directories(daub PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_definitions(daub PUBLIC DAUB_VERSION="${PROJECT_VERSION}")
target_link_libraries(daub PUBLIC fmt::fmt Threads::Threads PRIVATE ${CMAKE_DL_LIBS})

# Makes the sources of this folder, and of the subfolders named, the object library daub_NAME inside libdaub.
function(daub_add_layer name)
    list(TRANSFORM ARGN APPEND "/*.cpp")
    file(GLOB sources CONFIGURE_DEPENDS *.cpp ${ARGN})
    add_library(daub_${name} OBJECT ${sources})
    target_include_directories(daub_${name} PRIVATE ${PROJECT_SOURCE_DIR}/lib ${PROJECT_SOURCE_DIR})
    target_compile_definitions(daub_${name} PRIVATE DAUB_VERSION="${PROJECT_VERSION}")
    target_link_libraries(daub_${name} PRIVATE fmt::fmt)
    target_link_libraries(daub PRIVATE $<BUILD_INTERFACE:daub_${name}>)
endfunction()

# Each layer uses only those before it.
foreach(layer core device shader filters chain media job compare farm)
    add_subdirectory(${layer})
endforeach()
