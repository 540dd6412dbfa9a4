#include "engine/hud/shapes.h"

#include <doctest/doctest.h>

#include "core/side_inputs.h"
#include "engine/hud/outlines.h"
#include "support/footage.h"

namespace daub::test {
namespace {

using hud::Box;
using hud::Bytes;

constexpr Size size{320, 180};

bool holds(const Box& box, double x, double y) {
    return x > box.left && x < box.right && y > box.top && y < box.bottom;
}

/// Grey digits that darken downwards, over an olive floor.
hud::Glance glance_with(const std::vector<Box>& digits) {
    return hud::glance_at(draw(size,
                               [&](double x, double y) {
                                   for (const Box& digit : digits) {
                                       if (holds(digit, x, y)) return Rgb(0.5 - 0.008 * (y - digit.top));
                                   }
                                   return Rgb(0.2, 0.2, 0.05) * (0.9 + 0.2 * blotches(x, y).r);
                               }),
                          size);
}

Bytes mask_of(const Box& box) {
    Bytes mask(static_cast<std::size_t>(size.width) * size.height);
    box.each(size, [&](int at) { mask[at] = HudCoding::certain; });
    return mask;
}

int masked_in(const Bytes& mask, const Box& box) {
    int count = 0;
    box.each(size, [&](int at) { count += mask[at] != 0 ? 1 : 0; });
    return count;
}

constexpr Box whole{0, 0, size.width, size.height};

TEST_CASE("a digit of which a part was found is taken whole, and so is the next in its line") {
    const Box first{20, 150, 30, 170};
    const Box second{34, 150, 44, 170};
    Bytes mask = mask_of({20, 150, 30, 166});
    hud::fit_shapes(glance_with({first, second}), mask_of({}), mask);
    CHECK(masked_in(mask, first) == 200);
    CHECK(masked_in(mask, second) == 200);
    CHECK(masked_in(mask, whole) == 400);
}

TEST_CASE("scene that was taken for a part of a digit is given up, unless it has stood still for long") {
    const Box digit{20, 150, 30, 170};
    const Box with_floor{20, 150, 45, 170};
    const Box floor{31, 150, 45, 170};
    Bytes brief = mask_of(with_floor);
    hud::fit_shapes(glance_with({digit}), mask_of({}), brief);
    CHECK(masked_in(brief, digit) == 200);
    CHECK(masked_in(brief, floor) == 0);

    Bytes lasting = mask_of(with_floor);
    hud::fit_shapes(glance_with({digit}), mask_of(with_floor), lasting);
    CHECK(lasting == mask_of(with_floor));
}

TEST_CASE("what rests in the middle of the frame does not spread") {
    Bytes mask = mask_of({150, 80, 160, 96});
    hud::fit_shapes(glance_with({{150, 80, 160, 100}}), mask_of({}), mask);
    CHECK(masked_in(mask, whole) == 160);
}

}  // namespace
}  // namespace daub::test
