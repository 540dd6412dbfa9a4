#pragma once

namespace daub {

/// How a GPU's kernels are joined into launches, which never changes a pixel.
struct Fusing {
    bool is_on = true;
    /// Runs and blocks are chosen as if the picture had so many times its pixels. With this, a test on a small picture
    /// meets those of full frames.
    double enlargement = 1;
};

}  // namespace daub
