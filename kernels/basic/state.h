#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

/// `cut` is one pixel, which is 1 at a scene cut.
struct RecallTexture {
    Input in;
    Input cut;
    Output out;
    float keep;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, cut && cut.value(0, 0) > 0 ? F(0.f) : in.at(p) * keep); }
};
DAUB_CHANNEL_KERNEL(RecallTexture)

/// Writes zeros if there is nothing to copy, or at a cut.
struct CopyWords {
    Array<const std::uint32_t> in;
    Input cut;
    Array<std::uint32_t> out;

    DAUB_INLINE void operator()(int word) const { out[word] = !in || (cut && cut.value(0, 0) > 0) ? 0 : in[word]; }
};
DAUB_ITEM_KERNEL(CopyWords)

// A texture's words go row by row, and each row channel by channel.

struct TextureToWords {
    Input in;
    Array<std::uint32_t> out;

    DAUB_INLINE void operator()(int word) const {
        const int line = word / in.width;
        out[word] = reinterpret_bits<std::uint32_t>(in.row(line / in.channels, line % in.channels)[word % in.width]);
    }
};
DAUB_ITEM_KERNEL(TextureToWords)

}  // namespace daub::kernels::inline DAUB_ISA
