#include "io/track/clip_reader.h"

#include <doctest/doctest.h>

#include <set>

#include "support/command.h"

namespace daub::test {
namespace {

TEST_CASE("each correction of an input's tags gives its tracks another identity") {
    const std::vector<TagOverrides> corrections{{},
                                                {.matrix = YuvMatrix::bt601},
                                                {.full_range = true},
                                                {.transfer = Transfer::linear},
                                                {.primaries = Primaries::p3},
                                                {.fields = FieldOrder::top_first},
                                                {.orientation = Orientation{.flip_x = true}},
                                                {.peak_nits = 400},
                                                {.alpha = AlphaUse::data}};
    const auto source = open_source(sample_clip, {});
    std::set<std::string> identities;
    for (const TagOverrides& tags : corrections)
        identities.insert(ClipReader(source->info(), {.tags = tags}).identity());
    CHECK(identities.size() == corrections.size());
}

}  // namespace
}  // namespace daub::test
