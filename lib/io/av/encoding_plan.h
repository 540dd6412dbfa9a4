#pragma once

#include "io/av/libav.h"
#include "io/sink.h"

namespace daub::av {

/// Which encoder writes a video, and in what form it takes its pictures.
struct EncodingPlan {
    const AVCodec* codec = nullptr;
    AVPixelFormat stored = AV_PIX_FMT_NONE;
    PixelFormat format;
    Size size;  ///< padded to suit the chroma subsampling
};

/// Returns the codec. Throws a usage error unless its encoder exists and `container` can hold it.
AVCodecID check_encoder(const std::string& name, const AVOutputFormat& container, const SinkOptions& options);

/// Stays as close to the source's format as the codec, the container and common players allow.
EncodingPlan plan_encoding(const std::string& name, const AVOutputFormat& container, const SourceInfo& source,
                           Size size, const SinkOptions& options);

/// `options`, with what this encoder needs to keep alpha well.
SinkOptions with_alpha_options(SinkOptions options, const EncodingPlan& plan, const SourceInfo& source);

}  // namespace daub::av
