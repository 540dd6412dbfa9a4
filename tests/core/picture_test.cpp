#include "core/picture.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "core/limits.h"
#include "support/scratch.h"

namespace daub::test {
namespace {

constexpr PixelFormat gray{.model = ColorModel::gray};

TEST_CASE("chroma planes round up, and luma and alpha are whole") {
    const PixelFormat format{.model = ColorModel::yuv, .alpha = true, .chroma_shift_x = 1, .chroma_shift_y = 1};
    CHECK(format.plane_count() == 4);
    CHECK(format.plane_size({5, 3}, 0) == Size{5, 3});
    CHECK(format.plane_size({5, 3}, 1) == Size{3, 2});
    CHECK(format.plane_size({1, 1}, 2) == Size{1, 1});
    CHECK(format.plane_size({5, 3}, 3) == Size{5, 3});
}

TEST_CASE("rows are aligned to 64 bytes") {
    const Picture picture = make_picture({.sample = SampleType::u16, .bits = 10}, {33, 3});
    for (int plane = 0; plane < 3; ++plane) {
        CHECK(reinterpret_cast<std::uintptr_t>(picture.row<std::byte>(plane, 1)) % 64 == 0);
        CHECK(picture.planes[plane].stride >= 66);
    }
}

TEST_CASE("a pool reuses memory only when the last copy has gone") {
    PicturePool pool;
    Picture picture = pool.take(gray, {8, 8});
    const std::byte* memory = picture.planes[0].data;
    Picture copy = picture;
    picture = {};
    const Picture other = pool.take(gray, {8, 8});
    CHECK(other.planes[0].data != copy.planes[0].data);
    copy = {};
    CHECK(pool.take(gray, {8, 8}).planes[0].data == memory);
}

TEST_CASE("a hash covers every sample and no padding") {
    std::array<std::byte, 6> tight{};
    const Picture unpadded{.format = gray, .size = {3, 2}, .planes = {Plane{tight.data(), 3}}};
    const Picture padded = make_picture(gray, {3, 2});
    std::fill_n(padded.row<std::uint8_t>(0, 0), 2 * padded.planes[0].stride, 0xff);
    for (int y = 0; y < 2; ++y) std::fill_n(padded.row<std::uint8_t>(0, y), 3, 0);
    CHECK(hash_pixels(padded) == hash_pixels(unpadded));
    for (std::byte& sample : tight) {
        sample = std::byte{1};
        CHECK(hash_pixels(padded) != hash_pixels(unpadded));
        sample = std::byte{0};
    }
}

TEST_CASE("sizes over the limits are refused by name") {
    CHECK_NOTHROW(check_size(max_side, max_pixels / max_side, "a.png"));
    CHECK(contains(error_of(Fault::input, [] { check_size(max_side + 1, 1, "a.png"); }), "a.png: 32769x1"));
    CHECK(contains(error_of(Fault::input, [] { check_size(max_side, max_side, "a.png"); }), "megapixels"));
    CHECK(contains(error_of(Fault::usage, [] { check_size(0, 4, "--size", Fault::usage); }), "no pixels"));
}

}  // namespace
}  // namespace daub::test
