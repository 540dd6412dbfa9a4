#pragma once

#include "io/av/libav.h"
#include "io/sink.h"
#include "io/source.h"

namespace daub::av {

/// The matrix that players assume when a video does not say.
inline YuvMatrix untagged_matrix(Size size) { return size.height >= 720 ? YuvMatrix::bt709 : YuvMatrix::bt601; }

/// Nothing if the tag is absent, or names something that is not a plain matrix.
std::optional<YuvMatrix> matrix_of(AVColorSpace tag);

/// Fills in the range, matrix, transfer, primaries and siting of `format`, whose layout is set already.
void read_color_tags(const AVFrame& frame, PixelFormat& format);
void write_color_tags(const PixelFormat& format, AVCodecContext& encoder);

/// Names a transfer curve or primaries that daub does not convert; empty if there is none.
std::string unapplied_tag(const AVFrame& frame);

/// Throws a usage error if the user's encoder options would tag the pixels as what they are not.
void refuse_false_tags(const std::string& name, const PixelFormat& format, const SinkOptions& options);

/// An SDR picture's values are never converted from one curve to another, so the output gets the source's tag.
void restore_transfer(const SourceInfo& source, AVCodecContext& encoder);

/// Standard-definition primaries are filtered as BT.709 and never converted, so the output must get their tag back.
void note_sd_primaries(const AVFrame& frame, SourceInfo& source);
void restore_sd_primaries(const SourceInfo& source, AVCodecContext& encoder);

Orientation orientation_of(const AVFrame& frame, const AVStream& stream);

}  // namespace daub::av
