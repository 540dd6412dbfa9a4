#include "engine/filters/shared/selection.h"

namespace daub::filters {
namespace {

const SelectionOptions selection("The matte to copy, if no -ids are given");

void record(Pass& pass) { pass.finish(Image{selection.read(pass)}); }

}  // namespace

Filter select_filter() {
    return {.name = "select",
            .summary = "A mask of some ids, or of a matte; IN is not read",
            .example = "select source hero -ids 1,2",
            .options = {selection.matte, selection.ids, selection.id},
            .generator = true,
            .record = record};
}

}  // namespace daub::filters
