#include "job/inner_program.h"

#include "core/temporary_folder.h"

namespace daub {

std::shared_ptr<const Program> compile_lines(const std::string& lines, Quality quality, bool has_scene) {
    const TemporaryFolder folder;
    return compile({.styles = {folder.write("inner.chain", "filterChain\n" + lines + "end\n")},
                    .quality = quality,
                    .has_scene = has_scene});
}

}  // namespace daub
