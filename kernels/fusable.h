#pragma once

// The kernels that a GPU runs back to back in one launch. Each must read only the columns that its launch declares, as
// well as the rows. A kernel that is left out is launched alone, with the same result.

// clang-format off
#define DAUB_FUSABLE_KERNELS(X) DAUB_FUSABLE_SMALL_KERNELS(X) DAUB_FUSABLE_LARGE_KERNELS(X)

#define DAUB_FUSABLE_SMALL_KERNELS(X)                                                                                \
    X(Add) X(Bands) X(BlendPatches) X(ColorEdges) X(ColorMatrix) X(Colorize) X(Compress) X(CopyChannels)             \
    X(CoverMask) X(CoverRectangle) X(CoverUnchanged) X(Crisp) X(Cube) X(DecideCut) X(DecodeDepth) X(DecodeSrgb)      \
    X(DepthFromPosition) X(Distort) X(EncodeSrgb) X(EnlargeColumns) X(EvenContrast) X(EveryFourthColumn) X(Expose)   \
    X(ExposeKeepingHue) X(ExposureGain) X(Fade) X(FillHoles) X(FilterColumns) X(FilterRows) X(FineDetail) X(FirmUp)  \
    X(Flatten) X(FlowErrors) X(FlowTies) X(Grade) X(GrainDirections) X(HalveColumns) X(Ink) X(InkResponse)           \
    X(KeepDetails) X(LogLuminance) X(MotionFromCameras) X(Multiply) X(Noir) X(OilPaint) X(PatchLayout) X(Pigment)    \
    X(PositionFromDepth) X(Quantize) X(Ramp) X(ReadHalfPlane) X(RecallTexture) X(RelaxFlow) X(ResampleColumns)       \
    X(ResampleRows) X(RgbToLuma) X(Saturation) X(ScaleFlow) X(SelectRange) X(SelectSolid) X(SelectUnkeyed) X(Sepia)  \
    X(ShiftColumns) X(Shrink) X(Sobel) X(SplitHdr) X(Swell) X(ToWorld) X(ToneMap) X(TrackedColor) X(TrackedLuma)     \
    X(TrustFlow) X(Unpremultiply) X(Vignette) X(Warp) X(Weigh) X(WeighPlaces) X(WhiteNoise) X(WriteLuma)             \
    X(WritePlane) X(YuvToGrey) X(YuvToRgb)

// These index arrays of their own, or would fill the registers, so they are not copied there.
#define DAUB_FUSABLE_LARGE_KERNELS(X)                                                                                \
    X(Blur) X(ColorGradient) X(Combine) X(Curves) X(Fill) X(FlowEquations) X(Levels) X(Rain) X(ReadPlanes)           \
    X(RgbToChroma) X(ScaleAndBias) X(Scratches) X(SelectIds) X(Sharpen) X(SlopeProducts) X(Smooth) X(Write420)
// clang-format on
