#include "engine/filters/shared/selection.h"

#include <fmt/ranges.h>

#include "core/error.h"
#include "core/numbers.h"
#include "engine/ops/channels.h"

namespace daub {
namespace {

using Ids = std::vector<float>;

std::shared_ptr<const void> parse_ids(const std::string& text) {
    const auto numbers = parse_numbers(text);
    if (!numbers) fail(Fault::usage, "'{}' is not a list of ids; write them with commas, such as 2,5", text);
    return std::make_shared<const Ids>(numbers->begin(), numbers->end());
}

}  // namespace

Option ids_option(std::string_view help) { return text_option("ids", parse_ids, help); }

Texture select_ids(Pass& pass, const Option& ids, const Option& id, Size size) {
    const Texture all = pass.image(id).color;
    if (!all)
        fail(Fault::input,
             "-ids: the input has no id pass; give --pass id=FILE or a --matte box:X,Y,W,H for each id, or leave the "
             "ids out");
    const Ids& wanted = *pass.parsed<Ids>(ids);
    const Texture selected = pass.moment.mattes->select(pass.graph, all, wanted, size);
    pass.moment.watch(pass.graph, fmt::format("-ids {}", fmt::join(wanted, ",")), selected);
    return selected;
}

SelectionOptions::SelectionOptions(std::string_view help) : matte(pass_option("matte", true, help)) {
    matte.unless = "ids";
}

Texture SelectionOptions::read(Pass& pass) const {
    return pass.parsed<Ids>(ids) != nullptr ? select_ids(pass, ids, id, pass.size)
                                            : channel(pass.graph, pass.texture(matte), 0);
}

}  // namespace daub
