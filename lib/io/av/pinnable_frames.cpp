#include "io/av/pinnable_frames.h"

#include <array>
#include <climits>
#include <tuple>

#include "core/frame_memory.h"

namespace daub::av {
namespace {

/// Moves a frame's planes into one block, with the strides and the room that libav gave them.
void move_planes(AVFrame& frame, PicturePool& pool) {
    constexpr std::size_t alignment = 128;
    std::array<std::size_t, AV_NUM_DATA_POINTERS> offsets{};
    std::size_t total = 0;
    int planes = 0;
    for (; planes < AV_NUM_DATA_POINTERS && frame.data[planes] != nullptr; ++planes) {
        if (frame.buf[planes] == nullptr || frame.buf[planes]->data != frame.data[planes]) return;
        offsets[planes] = total;
        total += (frame.buf[planes]->size + alignment - 1) / alignment * alignment;
    }
    if (total > INT_MAX) return;
    const Picture block = pool.take({.model = ColorModel::gray}, {static_cast<int>(total), 1});
    auto owner = std::make_unique<std::shared_ptr<void>>(block.owner);
    AVBufferRef* buffer = av_buffer_create(
        block.row<std::uint8_t>(0, 0), total,
        [](void* held, std::uint8_t*) { delete static_cast<std::shared_ptr<void>*>(held); }, owner.get(), 0);
    if (buffer == nullptr) return;
    std::ignore = owner.release();
    for (int plane = 0; plane < planes; ++plane) {
        av_buffer_unref(&frame.buf[plane]);
        frame.data[plane] = buffer->data + offsets[plane];
    }
    frame.buf[0] = buffer;
}

int get_buffer(AVCodecContext* decoder, AVFrame* frame, int flags) {
    // Only libav knows the padding that each of its decoders needs.
    const int result = avcodec_default_get_buffer2(decoder, frame, flags);
    const AVPixFmtDescriptor* format = av_pix_fmt_desc_get(AVPixelFormat(frame->format));
    if (result < 0 || format == nullptr || (format->flags & (AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_HWACCEL)) != 0)
        return result;
    try {
        move_planes(*frame, static_cast<DecoderNotes*>(static_cast<Concealment*>(decoder->opaque))->pool);
    } catch (const std::bad_alloc&) {
        return result;
    }
    return result;
}

}  // namespace

void decode_into_pinnable(AVCodecContext& decoder) {
    if (!FrameMemory::is_wished_for() || (decoder.codec->capabilities & AV_CODEC_CAP_DR1) == 0) return;
    decoder.get_buffer2 = get_buffer;
#if LIBAVCODEC_VERSION_MAJOR < 60
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
    decoder.thread_safe_callbacks = 1;
#pragma GCC diagnostic pop
#endif
}

}  // namespace daub::av
