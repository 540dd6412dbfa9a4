#pragma once

// The kernels that a GPU runs back to back in one launch. Where one of these reads only its own row of a texture of its
// own size, it must also read only its own column. A kernel that is left out is launched alone, with the same result.

// clang-format off
#define DAUB_FUSABLE_KERNELS(X)                                                                                      \
    X(Add) X(Colorize) X(Compress) X(CopyChannels) X(Expose) X(ExposureGain) X(Fade) X(Fill) X(Levels)               \
    X(LogLuminance) X(Multiply) X(Quantize) X(RecallTexture) X(ResampleRows) X(Saturation)                           \
    X(Noir) X(Rain) X(Scratches) X(Sepia) X(Sharpen) X(Vignette) X(WhiteNoise)                                       \
    X(Bands) X(Pigment) X(Sobel) X(Cube) X(Curves) X(Grade) X(SplitHdr)                                              \
    X(DecodeDepth) X(DepthFromPosition) X(MotionFromCameras) X(PositionFromDepth) X(ScaleAndBias) X(ToWorld)         \
    X(SelectIds) X(SelectRange) X(SelectSolid) X(SelectUnkeyed) X(Combine) X(FillHoles) X(Ramp) X(Weigh)             \
    X(ColorMatrix) X(CoverMask) X(CoverRectangle) X(CoverUnchanged) X(DecodeSrgb) X(EncodeSrgb) X(ReadPlanes)        \
    X(RgbToLuma) X(ToneMap) X(Unpremultiply) X(ReadHalfPlane) X(WriteLuma) X(WritePlane) X(YuvToGrey) X(YuvToRgb)
// clang-format on
