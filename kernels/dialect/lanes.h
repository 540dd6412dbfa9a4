#pragma once

// Kernels are written once against the lane types F (float), I (int), U (unsigned) and M (condition). The build
// compiles each family several times, and DAUB_ISA keeps the results apart. Host code sees the scalar dialect.
#ifndef DAUB_ISA
#define DAUB_ISA scalar
#endif

#ifdef __CUDACC__
#define DAUB_INLINE __host__ __device__ __forceinline__
#define DAUB_UNROLL _Pragma("unroll")
#else
#define DAUB_UNROLL _Pragma("GCC unroll 16")
// Forced, so that no copy built for a newer instruction set can be linked in for an older one.
#define DAUB_INLINE inline __attribute__((always_inline))
#endif

#include "kernels/dialect/primitives.h"

#ifdef DAUB_SIMD
#include "kernels/dialect/gathers_simd.h"
#else
#include "kernels/dialect/lanes_scalar.h"
#endif
