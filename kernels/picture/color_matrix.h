#pragma once

#include "kernels/dialect/kernel.h"

namespace daub::kernels::inline DAUB_ISA {

struct ColorMatrix {
    Input in;
    Output out;
    Matrix3 matrix;

    DAUB_INLINE void operator()(Pixel p) const { out.set(p, matrix * in.rgb(p)); }
};
DAUB_PIXEL_KERNEL(ColorMatrix)

}  // namespace daub::kernels::inline DAUB_ISA
