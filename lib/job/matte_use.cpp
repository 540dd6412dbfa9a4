#include "job/matte_use.h"

#include <algorithm>

#include "engine/chain/program_data.h"
#include "io/gbuffer/matte_reader.h"

namespace daub {

bool is_tracked(const Job& job, const Program& program) {
    const auto is_pointed_at = [](const std::string& text) { return !MatteSpec::parse(text).pointings.empty(); };
    return (needs_of(program).reads_things() || job.source.framing.follows) &&
           std::ranges::any_of(job.source.gbuffer.mattes, is_pointed_at);
}

bool guesses_matte(const Job& job, const Program& program) {
    const PassNeeds needs = needs_of(program);
    return needs.guesses_matte && needs.passes[PassName::matte] != Need::none && job.source.gbuffer.mattes.empty();
}

std::optional<std::string> unread_matte_notice(const Job& job, const Program& program) {
    const GBufferOptions& given = job.source.gbuffer;
    if ((given.mattes.empty() && !given.inverts_matte) || needs_of(program).passes[PassName::matte] != Need::none ||
        is_tracked(job, program) || job.source.framing.follows)
        return std::nullopt;
    const bool paints = std::ranges::count(program.options.styles, "painterly") > 0;
    return fmt::format(
        "{} is ignored, since the style reads no matte; {}", given.mattes.empty() ? "--invert-matte" : "--matte",
        paints ? "--set fine=2.5 gives it finer strokes" : "--only matte after its -s keeps any style to it");
}

}  // namespace daub
