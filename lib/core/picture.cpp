#include "core/picture.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <mutex>
#include <new>
#include <vector>

#include "core/frame_memory.h"

namespace daub {
namespace {

constexpr std::size_t row_alignment = 64;

struct AlignedDelete {
    void operator()(std::byte* bytes) const { ::operator delete(bytes, std::align_val_t{row_alignment}); }
};

struct Block {
    std::shared_ptr<std::byte> bytes;
    std::size_t size = 0;
};

}  // namespace

int PixelFormat::sample_bytes() const {
    if (sample == SampleType::u8) return 1;
    return sample == SampleType::u16 ? 2 : 4;
}

Size PixelFormat::plane_size(Size picture, int plane) const {
    if (model != ColorModel::yuv || plane == 0 || plane == 3) return picture;
    return {((picture.width - 1) >> chroma_shift_x) + 1, ((picture.height - 1) >> chroma_shift_y) + 1};
}

struct PicturePool::Shelf {
    std::mutex mutex;
    std::vector<Block> spare;
    bool is_pinnable = false;

    Block take(std::size_t size) {
        const std::scoped_lock lock(mutex);
        for (auto block = spare.rbegin(); block != spare.rend(); ++block) {
            if (block->size != size) continue;
            Block found = std::move(*block);
            spare.erase(std::next(block).base());
            return found;
        }
        // Keeps memory bounded when the size changes from frame to frame.
        if (!spare.empty()) spare.erase(spare.begin());
        if (is_pinnable && FrameMemory::is_wished_for()) {
            const auto pages = std::make_shared<FrameMemory>(size);
            return {{pages, pages->data()}, size};
        }
        return {{static_cast<std::byte*>(::operator new(size, std::align_val_t{row_alignment})), AlignedDelete{}},
                size};
    }
};

PicturePool::PicturePool() : shelf_(std::make_shared<Shelf>()) {}

PicturePool PicturePool::pinnable() {
    PicturePool pool;
    pool.shelf_->is_pinnable = true;
    return pool;
}

Picture PicturePool::take(const PixelFormat& format, Size size) {
    Picture picture{.format = format, .size = size};
    std::array<std::size_t, 4> offsets{};
    std::size_t total = 0;
    for (int plane = 0; plane < format.plane_count(); ++plane) {
        const Size extent = format.plane_size(size, plane);
        const std::size_t row = static_cast<std::size_t>(extent.width) * format.sample_bytes();
        const std::size_t stride = (row + row_alignment - 1) / row_alignment * row_alignment;
        picture.planes[plane].stride = static_cast<std::ptrdiff_t>(stride);
        offsets[plane] = total;
        total += stride * extent.height;
    }
    // Encoders read a vector past the last sample.
    auto* block = new Block(shelf_->take(total + row_alignment));
    picture.owner = std::shared_ptr<Block>(block, [shelf = shelf_](Block* returned) {
        const std::unique_ptr<Block> owned(returned);
        const std::scoped_lock lock(shelf->mutex);
        shelf->spare.push_back(std::move(*owned));
    });
    for (int plane = 0; plane < format.plane_count(); ++plane) {
        picture.planes[plane].data = block->bytes.get() + offsets[plane];
    }
    return picture;
}

Picture make_picture(const PixelFormat& format, Size size) { return PicturePool().take(format, size); }

std::uint64_t hash_pixels(const Picture& picture) {
    XXH3_state_t state;
    XXH3_64bits_reset(&state);
    for (int plane = 0; plane < picture.format.plane_count(); ++plane) {
        const Size extent = picture.format.plane_size(picture.size, plane);
        const std::size_t row_bytes = static_cast<std::size_t>(extent.width) * picture.format.sample_bytes();
        for (int y = 0; y < extent.height; ++y) XXH3_64bits_update(&state, picture.row<std::byte>(plane, y), row_bytes);
    }
    return XXH3_64bits_digest(&state);
}

}  // namespace daub
