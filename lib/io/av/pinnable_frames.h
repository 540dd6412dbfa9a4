#pragma once

#include "core/picture.h"
#include "io/av/libav.h"

namespace daub::av {

/// A video decoder's `opaque`.
struct DecoderNotes : Concealment {
    PicturePool pool = PicturePool::pinnable();
};

/// While a GPU is open, makes a decoder that takes others' buffers write into memory that the GPU can pin. Call it
/// before the decoder is opened.
void decode_into_pinnable(AVCodecContext& decoder);

}  // namespace daub::av
