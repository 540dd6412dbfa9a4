#pragma once

#include "kernels/dialect/textures.h"

namespace daub::kernels::inline DAUB_ISA {

/// The four values that lie `reach` pixels from a pixel along its row and its column.
struct Neighbours {
    F left, right, above, below;

    DAUB_INLINE Neighbours(const Input& in, Pixel p, int reach)
        : left(in.near(p, -reach, 0)),
          right(in.near(p, reach, 0)),
          above(in.near(p, 0, -reach)),
          below(in.near(p, 0, reach)) {}

    DAUB_INLINE F least(F own) const { return min(min(min(left, right), min(above, below)), own); }
    DAUB_INLINE F most(F own) const { return max(max(max(left, right), max(above, below)), own); }
    DAUB_INLINE F mean() const { return ((left + right) + (above + below)) * 0.25f; }
};

}  // namespace daub::kernels::inline DAUB_ISA
