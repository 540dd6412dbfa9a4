#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/picture.h"
#include "kernels/dialect/kernel.h"

namespace daub {

/// Float channels that one launch writes and later ones read. It has no memory until a device runs the graph.
struct Texture {
    int id = -1;
    Size size;
    int channels = 0;

    explicit operator bool() const { return id >= 0; }
    bool operator==(const Texture&) const = default;
};

template <class T>
struct Buffer {
    int id = -1;
    int count = 0;

    explicit operator bool() const { return id >= 0; }
};

/// The rows that a kernel reads to make row y: `above` to `below` around floor(y * scale + offset).
/// The CPU keeps only those rows when it fuses, so a kernel must stay within them.
struct Rows {
    int above = 0;
    int below = 0;
    float scale = 1;
    float offset = 0;

    static constexpr int unbounded = 1 << 20;
    static Rows within(int radius) { return {radius, radius}; }
    static Rows anywhere() { return within(unbounded); }
    [[nodiscard]] int middle(int y) const {
        return static_cast<int>(kernels::floor(static_cast<float>(y) * scale + offset));
    }
    bool operator==(const Rows&) const = default;
};

/// Likewise the columns that it reads to make column x, with `above` to the left. A GPU keeps only those when it fuses.
using Columns = Rows;

/// The part of a picture that lies within so many of a mask's pixels of one where some channel is not 0. The mask
/// has any size. It is a promise about values, which lets the CPU leave out work; a GPU does all of it.
struct Near {
    Texture mask;
    float pixels = 0;

    explicit operator bool() const { return static_cast<bool>(mask); }
};

/// A texture or buffer that outlives its frame. It stays on the device.
struct Stored {
    Size size;
    int channels = 0;  ///< 0 for a buffer
    int element_bytes = 0;
    std::shared_ptr<void> memory;  ///< the queue's own, from when the graph that keeps it is submitted
};
using Kept = std::shared_ptr<Stored>;

/// The launches of one frame. Recording is cheap and runs nothing; what no output depends on never runs.
class Graph {
public:
    enum class Kind { texture, buffer, host_input, host_output };

    struct Resource {
        Kind kind = Kind::texture;
        Size size;  ///< a buffer is one row
        int channels = 1;
        int element_bytes = sizeof(float);
        Plane host;
        Kept kept;
    };

    struct Binding {
        int resource = 0;
        bool reads = false;
        bool writes = false;
        Rows rows;
        std::optional<Columns> columns;  ///< see `columns_of`
        bool in_place = false;
        bool stored = false;          ///< see `read_stored`
        std::size_t view_offset = 0;  ///< where its view lies in the kernel
        Near near;                    ///< if given, no value beyond it changes the launch's result
    };

    struct Launch {
        kernels::KernelInfo kernel;
        std::string_view label;
        Size grid;  ///< the item count is the width
        int layers = 1;
        bool repeatable = false;
        std::size_t first_binding = 0;
        std::size_t binding_count = 0;
        std::size_t first_byte = 0;
        std::size_t byte_count = 0;
        bool is_local = false;     ///< see kernel.h
        bool keeps_zeros = false;  ///< see kernel.h
        Near nonzero;              ///< if given, the launch writes +0 beyond it
    };

    /// With `wide`, the device has thousands of threads, and one item that does much work would hold them up.
    explicit Graph(bool wide = false) : wide_(wide) {}
    [[nodiscard]] bool is_wide() const { return wide_; }

    /// For the frames after a job has had to leave its GPU.
    void make_narrow() { wide_ = false; }

    /// Starts a new frame, keeping the capacity.
    void clear();
    /// Names the launches that follow, for timing. The text must outlive the graph's queue.
    void set_label(std::string_view label) { label_ = label; }

    /// Says that the launches so far cost less to run again, in each stage that needs them, than their results to
    /// store.
    void allow_repeats();

    /// What can be had from a texture, and sometimes more cheaply than through the texture itself. Either way must give
    /// the same bits.
    enum class Shortcut {
        distinct_rows,  ///< the rows that it repeats, each an even number of times
        luminance
    };
    void offer(Shortcut kind, Texture whole, Texture result) { offers_.push_back({kind, whole.id, result}); }
    /// What was offered, or nothing.
    [[nodiscard]] Texture shortcut(Shortcut kind, Texture whole) const;

    Texture texture(Size size, int channels);
    kernels::Input read(Texture texture, Rows rows = {});
    kernels::Input read(Texture texture, Rows rows, Columns columns);
    /// For a kernel whose result depends on no value beyond `near`. What it reads there may be anything.
    kernels::Input read_near(Texture texture, Near near, Rows rows = {});
    /// For a kernel that reads each value only just before it writes the same place of its one output. The CPU may
    /// then give both the same memory, which halves what passes through its cache.
    kernels::Input read_in_place(Texture texture);
    /// Reads the kernel's own row, from a texture that the CPU stores whole and never as a strip.
    kernels::Input read_stored(Texture texture);
    kernels::Output write(Texture texture);
    kernels::Output write(Size size, int channels) { return write(texture(size, channels)); }
    kernels::Output write_like(Texture model) { return write(model.size, model.channels); }

    /// The picture is held until the frame is complete.
    kernels::Samples read(const Picture& picture, int plane);
    kernels::Samples write(const Picture& picture, int plane);

    template <class T>
    Buffer<T> buffer(int count) {
        return {add({.kind = Kind::buffer, .size = {count, 1}, .element_bytes = sizeof(T)}), count};
    }
    /// `values` goes up with the frame.
    template <class T>
    Buffer<T> upload(const std::shared_ptr<const std::vector<T>>& values) {
        const int count = static_cast<int>(values->size());
        return {add_host(Kind::host_input, values->data(), count, sizeof(T), values), count};
    }
    /// `values` is filled when the frame is complete.
    template <class T>
    Buffer<T> download(const std::shared_ptr<std::vector<T>>& values) {
        const int count = static_cast<int>(values->size());
        return {add_host(Kind::host_output, values->data(), count, sizeof(T), values), count};
    }
    /// For an item kernel that changes a buffer in place.
    template <class T>
    kernels::Array<T> modify(Buffer<T> buffer) {
        return {bind(buffer.id, true, true, Rows::anywhere())};
    }
    template <class T>
    kernels::Array<const T> read(Buffer<T> buffer) {
        return {bind(buffer.id, true, false, Rows::anywhere())};
    }
    template <class T>
    kernels::Array<T> write(Buffer<T> buffer) {
        return {bind(buffer.id, false, true, Rows::anywhere())};
    }

    /// Records a pixel or channel kernel whose views came from `read` and `write`. Returns its first output. With
    /// `nonzero`, all its outputs must be +0 beyond that.
    template <class Kernel>
    Texture run(const Kernel& kernel, Near nonzero = {}) {
        constexpr bool is_local = requires { Kernel::is_local; };
        constexpr bool keeps_zeros = requires { Kernel::keeps_zeros; };
        return record(
            {.kernel = kernel_info(kernel), .is_local = is_local, .keeps_zeros = keeps_zeros, .nonzero = nonzero},
            std::as_bytes(std::span(&kernel, 1)));
    }
    template <class Kernel>
    void run(const Kernel& kernel, int items) {
        record({.kernel = kernel_info(kernel), .grid = {items, 1}}, std::as_bytes(std::span(&kernel, 1)));
    }

    /// Makes a texture outlive the frame. A later graph of the same queue takes it up with `use`.
    Kept keep(Texture texture) { return keep_resource(texture.id); }
    Texture use(const Kept& kept);
    template <class T>
    Kept keep(Buffer<T> buffer) {
        return keep_resource(buffer.id);
    }
    /// A kept buffer of any type, as the 32-bit words that it is made of.
    Buffer<std::uint32_t> use_words(const Kept& kept);
    /// Binds a buffer of any type as words. Such a view's width is not its length.
    template <class T>
    static Buffer<std::uint32_t> as_words(Buffer<T> buffer) {
        static_assert(sizeof(T) % 4 == 0);
        return {buffer.id, buffer.count * static_cast<int>(sizeof(T) / 4)};
    }

    // These copy launches from another graph, whose kernels' types are not known.
    int add(Resource resource);
    int add_host(Kind kind, const void* data, int count, int element_bytes, std::shared_ptr<const void> owner);
    void hold(std::shared_ptr<const void> owner) { held_.push_back(std::move(owner)); }
    void append(Launch launch, std::span<const Binding> bindings, std::span<const std::byte> kernel);
    Kept keep_resource(int id);
    /// For a copy that waits to run, and must not keep the frame's state alive meanwhile.
    void release_kept();

    [[nodiscard]] const std::vector<Resource>& resources() const { return resources_; }
    [[nodiscard]] const std::vector<Launch>& launches() const { return launches_; }
    [[nodiscard]] const std::vector<std::shared_ptr<const void>>& held() const { return held_; }
    [[nodiscard]] std::span<const Binding> bindings(const Launch& launch) const {
        return std::span(bindings_).subspan(launch.first_binding, launch.binding_count);
    }
    /// Those that were declared. Otherwise a fusable kernel is taken to read its own column of a texture as wide as its
    /// own, or a square if it reads as many rows above as below.
    [[nodiscard]] Columns columns_of(const Launch& launch, const Binding& binding) const;
    /// Every launch's kernel, with placeholders for views.
    [[nodiscard]] const std::vector<std::byte>& kernel_bytes() const { return kernel_bytes_; }
    [[nodiscard]] std::span<const std::byte> kernel_of(const Launch& launch) const {
        return std::span(kernel_bytes_).subspan(launch.first_byte, launch.byte_count);
    }

private:
    struct Offer {
        Shortcut kind;
        int whole;
        Texture result;
    };

    int add_plane(Kind kind, const Picture& picture, int plane);
    kernels::View bind(int resource, bool reads, bool writes, Rows rows);
    Texture record(Launch launch, std::span<const std::byte> kernel);
    void store_kernel(Launch& launch, std::span<const std::byte> kernel);

    bool wide_;
    std::vector<Resource> resources_;
    std::vector<Binding> offered_;
    std::vector<Binding> bindings_;
    std::vector<Launch> launches_;
    std::vector<std::byte> kernel_bytes_;
    std::vector<std::shared_ptr<const void>> held_;
    std::vector<Offer> offers_;
    std::string_view label_;
};

}  // namespace daub
