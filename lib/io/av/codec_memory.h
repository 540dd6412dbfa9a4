// Upper estimates of what libav's codecs take. benchmarks/memory.py holds them against measured peaks.
#pragma once

#include <cstddef>

#include "io/sink.h"

namespace daub {

/// With each row padded as pictures and codecs pad them.
std::size_t picture_bytes(const PixelFormat& format, Size size);

/// Beside the frames that it has handed out.
std::size_t decoder_bytes(const SourceInfo& source, int threads);

struct EncoderMemory {
    PixelFormat format;  ///< of the pictures that it takes
    std::size_t bytes = 0;
};

/// Throws the usage error that opening the output would for its codec and pixel format.
EncoderMemory encoder_memory(const std::string& output, const SourceInfo& source, Size size,
                             const SinkOptions& options);

}  // namespace daub
