# Most of a small source's compile time goes on the headers in usual_headers.h, so they are read once.
# -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON turns this off.

# ccache keeps nothing that was built with a precompiled header, unless its user has set it up for that.
if(CMAKE_CXX_COMPILER_LAUNCHER AND NOT DEFINED CMAKE_DISABLE_PRECOMPILE_HEADERS)
    set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()

# Targets of one KIND share the headers that the first of them precompiles, so they must be compiled with the same
# optimisation, visibility and kind of position-independent code.
function(daub_use_usual_headers target kind)
    # Some systems' libraries bring -pthread, which defines this, to only some of the targets.
    target_compile_definitions(${target} PRIVATE _REENTRANT)
    get_property(first GLOBAL PROPERTY daub_first_${kind})
    if(first)
        target_precompile_headers(${target} REUSE_FROM ${first})
    else()
        target_precompile_headers(${target} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/usual_headers.h)
        set_property(GLOBAL PROPERTY daub_first_${kind} ${target})
    endif()
endfunction()
