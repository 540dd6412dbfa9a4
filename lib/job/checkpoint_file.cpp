#include "job/checkpoint_file.h"

#include <cstring>
#include <filesystem>
#include <fstream>

#include "core/hash.h"
#include "core/limits.h"
#include "io/file_bytes.h"
#include "job/binary_fields.h"

namespace daub {

namespace {

constexpr std::string_view magic = "DAUBSTAT";
constexpr std::uint32_t format_version = 1;
constexpr std::size_t length_offset = magic.size() + sizeof format_version;

FieldReader reader_of(std::string_view bytes, const std::string& path) {
    return {bytes, path + ": the checkpoint", "save it again with --save-state"};
}

void check_envelope(FieldReader& reader, std::string_view bytes, const std::string& path) {
    if (!bytes.starts_with(magic))
        fail(Fault::input, "{}: is not a daub checkpoint; name a file that --save-state wrote", path);
    reader.take(magic.size());
    if (const auto version = reader.get<std::uint32_t>(); version != format_version) {
        fail(Fault::input,
             "{}: the checkpoint has format version {}, and this daub reads version {}; upgrade daub, or save it again",
             path, version, format_version);
    }
    if (const auto length = reader.get<std::uint64_t>(); length != bytes.size())
        reader.refuse(fmt::format("it has {} bytes instead of {}", bytes.size(), length));
    const std::string_view body = bytes.substr(0, bytes.size() - sizeof(std::uint64_t));
    if (reader_of(bytes.substr(body.size()), path).get<std::uint64_t>() != hash_bytes(body))
        reader.refuse("its checksum is wrong");
}

/// What stands before a camera. Only that of a cropped picture has a shift, so the others are as 0.1.0 wrote them.
enum CameraForm : std::uint32_t { no_camera, centered_camera, shifted_camera };

void put_camera(FieldWriter& writer, const std::optional<Camera>& camera) {
    if (!camera) return writer.put(no_camera);
    const bool is_shifted = camera->shift != Camera{}.shift;
    writer.put(is_shifted ? shifted_camera : centered_camera);
    for (const Triple& triple : {camera->right, camera->up, camera->back, camera->position}) writer.put(triple);
    writer.put(camera->half_width);
    writer.put(camera->half_height);
    if (is_shifted) writer.put(camera->shift);
}

std::optional<Camera> get_camera(FieldReader& reader) {
    const std::uint32_t form = reader.get_count();
    if (form == no_camera) return std::nullopt;
    Camera camera{reader.get<Triple>(), reader.get<Triple>(), reader.get<Triple>(),
                  reader.get<Triple>(), reader.get<double>(), reader.get<double>()};
    if (form == shifted_camera) camera.shift = reader.get<decltype(camera.shift)>();
    return camera;
}

Snapshot::Item read_item(FieldReader& reader) {
    Snapshot::Item item{.size = reader.get<Size>(), .channels = reader.get<std::int32_t>()};
    const auto [width, height] = item.size;
    const bool is_buffer = item.channels == 0 && height == 1;
    const bool is_texture = item.channels >= 1 && item.channels <= 3 && width <= max_side && height <= max_side;
    if (width < 1 || height < 1 || !(is_buffer || is_texture)) reader.refuse("an item has no valid shape");
    const std::string_view bytes = reader.take(std::size_t{4} * width * height * std::max(item.channels, 1));
    item.words = std::make_shared<std::vector<std::uint32_t>>(bytes.size() / 4);
    std::memcpy(item.words->data(), bytes.data(), bytes.size());
    return item;
}

}  // namespace

std::string encode_checkpoint(const Checkpoint& checkpoint) {
    static_assert(sizeof(Camera) == 16 * sizeof(double) && sizeof(Size) == 8,
                  "a new member needs a new format version");
    FieldWriter writer{std::string(magic)};
    writer.put(format_version);
    writer.put(std::uint64_t{0});
    writer.put(checkpoint.frame);
    writer.put(checkpoint.picture_hash);
    writer.put(checkpoint.state.time);
    writer.put_count(checkpoint.settings.size());
    for (const auto& [name, value] : checkpoint.settings) {
        writer.put_text(name);
        writer.put_text(value);
    }
    put_camera(writer, checkpoint.state.camera);
    writer.put_count(checkpoint.state.items.size());
    for (const auto& [name, item] : checkpoint.state.items) {
        writer.put_text(name);
        writer.put(item.size);
        writer.put(std::int32_t{item.channels});
        writer.bytes.append(reinterpret_cast<const char*>(item.words->data()), item.words->size() * 4);
    }
    const std::uint64_t length = writer.bytes.size() + sizeof(std::uint64_t);
    std::memcpy(&writer.bytes[length_offset], &length, sizeof length);
    writer.put(hash_bytes(writer.bytes));
    return std::move(writer.bytes);
}

void write_checkpoint(const std::string& path, const Checkpoint& checkpoint, bool overwrite) {
    write_file_bytes(path, encode_checkpoint(checkpoint), overwrite);
}

Checkpoint decode_checkpoint(std::string_view bytes, const std::string& path) {
    FieldReader reader = reader_of(bytes, path);
    check_envelope(reader, bytes, path);
    Checkpoint checkpoint{.frame = reader.get<std::int64_t>(), .picture_hash = reader.get<std::uint64_t>()};
    if (checkpoint.frame <= -LeadIn::all || checkpoint.frame >= LeadIn::all) reader.refuse("its frame is out of range");
    checkpoint.state.time = reader.get<double>();
    for (auto count = reader.get<std::uint32_t>(); count > 0; --count) {
        std::string name = reader.get_text();
        checkpoint.settings.emplace_back(std::move(name), reader.get_text());
    }
    checkpoint.state.camera = get_camera(reader);
    for (auto count = reader.get<std::uint32_t>(); count > 0; --count) {
        const std::string name = reader.get_text();
        checkpoint.state.items[name] = read_item(reader);
    }
    return checkpoint;
}

std::string read_checkpoint_bytes(const std::string& path) {
    std::error_code problem;
    const std::uintmax_t size = std::filesystem::file_size(path, problem);
    if (problem) fail(Fault::input, "{}: the checkpoint cannot be read: {}; check the path", path, problem.message());
    std::ifstream file(path, std::ios::binary);
    // The start says whether the rest is worth reading; it may be a video named by mistake.
    std::string bytes(std::min<std::uintmax_t>(size, magic.size()), '\0');
    file.read(bytes.data(), std::ssize(bytes));
    if (bytes == magic) {
        bytes.resize(size);
        file.read(&bytes[magic.size()], static_cast<std::streamsize>(size - magic.size()));
    }
    if (!file) fail(Fault::input, "{}: the checkpoint cannot be read; check its permissions", path);
    return bytes;
}

Checkpoint read_checkpoint(const std::string& path) { return decode_checkpoint(read_checkpoint_bytes(path), path); }

}  // namespace daub
