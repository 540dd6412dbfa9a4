# Builds files into a target. The generated function FUNCTION returns them as daub::EmbeddedFile, each named by its
# path below BASE.
function(daub_embed target function base)
    set(blobs "")
    set(rows "")
    set(index 0)
    foreach(path ${ARGN})
        file(RELATIVE_PATH name ${base} ${path})
        set(symbol daub_${function}_${index})
        string(APPEND blobs "asm(R\"(.pushsection .rodata\n.balign 16\n${symbol}: .incbin \"${path}\"\n"
            "${symbol}_end: .byte 0\n.popsection)\");\n"
            "extern \"C\" __attribute__((visibility(\"hidden\"))) const char ${symbol}[], ${symbol}_end[];\n")
        string(APPEND rows "{\"${name}\", {${symbol}, ${symbol}_end}},\n")
        math(EXPR index "${index} + 1")
    endforeach()
    set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
    file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include "core/embedded.h"
@blobs@
namespace daub {
const std::vector<EmbeddedFile>& @function@() {
    static const std::vector<EmbeddedFile> files{@rows@};
    return files;
}
}
]])
    set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${ARGN}")
    target_sources(${target} PRIVATE ${source})
endfunction()
