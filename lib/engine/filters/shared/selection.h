#pragma once

#include "engine/filters/pass.h"

namespace daub {

/// A list of ids, such as `2,5`.
Option ids_option(std::string_view help);
/// 1 where the id texture has one of them, at `size`.
Texture select_ids(Pass& pass, const Option& ids, const Option& id, Size size);

/// What a material is put on.
struct SelectionOptions {
    explicit SelectionOptions(std::string_view help = "What gets the material; what moves, if the input has no matte");

    Option matte;
    Option ids = ids_option("Ids that are selected in place of the matte, such as 1,2");
    Option id = pass_option("id", false, "Where -ids are looked up");

    Texture read(Pass& pass) const;
};

}  // namespace daub
