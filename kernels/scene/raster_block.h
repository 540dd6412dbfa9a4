#pragma once

#include "kernels/dialect/block_kernel.h"
#include "kernels/scene/raster.h"

namespace daub::kernels::inline DAUB_ISA {

/// `DrawTiles` for a GPU. A block draws its tile in shared memory, with a thread for each small triangle and one for
/// each row of a large one.
struct DrawTilesInBlocks : TileDrawing {
    static constexpr int shift = 4;
    static constexpr int side = 1 << shift;
    static constexpr int threads = 128;
    static constexpr int most_lists = 64;
    static constexpr int batch = 256;
    static constexpr int most_small_pixels = 32;

    struct Batch {
        int claimed;  ///< may be more than fit
        int triangles[batch];
    };

    struct Shared {
        std::uint64_t pixels[side * side];
        std::uint32_t next[most_lists];
        Batch small, large;
    };

    DAUB_INLINE void operator()(Block<threads> block, Shared& shared) const {
        const PixelBox tile = box_of(block.item);
        block.each(side * side, [&](int i) {
            shared.pixels[i] = 0;
            if (i < list_count()) shared.next[i] = head_of(block.item, i);
        });
        for (bool has_more = true; has_more;) {
            block.once([&] { shared.small.claimed = shared.large.claimed = 0; });
            block.each(list_count(), [&](int list) { collect(shared.next[list], tile, shared); });
            const int small = min(shared.small.claimed, int{batch}), large = min(shared.large.claimed, int{batch});
            has_more = max(shared.small.claimed, shared.large.claimed) > batch;
            block.each(large * side + small, [&](int i) {
                const bool is_row = i < large * side;
                const int index = is_row ? shared.large.triangles[i / side] : shared.small.triangles[i - large * side];
                const PixelBox row{tile.left, tile.top + i % side, tile.right, tile.top + i % side};
                draw(index, is_row ? row.within(tile) : tile, [&](int y) {
                    return [&, y](int x, float key) {
                        if (key > nothing_drawn)
                            raise_in_block(shared.pixels[y % side * side + x % side], packed(key, index));
                    };
                });
            });
        }
        block.each(side * side, [&](int i) {
            const int x = tile.left + i % side, y = tile.top + i / side;
            if (x <= tile.right && y <= tile.bottom) unpack(shared.pixels[i], out.row(y, 0)[x], out.row(y, 1)[x]);
        });
    }

    /// Goes along a list until it ends or a batch is full.
    DAUB_INLINE void collect(std::uint32_t& position, const PixelBox& tile, Shared& shared) const {
        std::uint32_t next = position;
        while (next != 0) {
            const BinLink link = links[as_signed(next) - 1];
            if (const PixelBox box = tile.within(link.box()); !box.is_empty()) {
                const bool is_small = (box.right + 1 - box.left) * (box.bottom + 1 - box.top) <= most_small_pixels;
                Batch& to = is_small ? shared.small : shared.large;
                const int slot = add_to(to.claimed, 1);
                if (slot >= batch) break;
                to.triangles[slot] = as_signed(next) - 1;
            }
            next = link.next;
        }
        position = next;
    }

    static constexpr std::uint32_t sign_bit = 0x80000000U;

    /// Rises with the nearness, and then falls with the number. -0 counts as 0, so its sign goes in the last bit.
    DAUB_INLINE static std::uint64_t packed(float nearness, int number) {
        const std::uint32_t bits = as_unsigned(bits_of(nearness));
        const std::uint32_t ordered = nearness < 0 ? ~bits : bits | sign_bit;
        return std::uint64_t{ordered} << 32 | ~as_unsigned(number) << 1 | (bits == sign_bit ? 1U : 0U);
    }

    DAUB_INLINE static void unpack(std::uint64_t pixel, float& nearness, float& number) {
        const auto ordered = static_cast<std::uint32_t>(pixel >> 32), low = static_cast<std::uint32_t>(pixel);
        const std::uint32_t bits = (ordered & sign_bit) != 0 ? (ordered ^ sign_bit) | low << 31 : ~ordered;
        nearness = pixel == 0 ? nothing_drawn : from_bits(as_signed(bits));
        number = pixel == 0 ? -1 : to_float(as_signed(~low >> 1));
    }
};
DAUB_BLOCK_KERNEL(DrawTilesInBlocks)

}  // namespace daub::kernels::inline DAUB_ISA
