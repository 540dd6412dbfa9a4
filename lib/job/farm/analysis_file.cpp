#include "job/farm/analysis_file.h"

#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <climits>

#include "core/hash.h"
#include "job/binary_fields.h"

namespace daub {
namespace {

constexpr std::string_view magic = "DAUBTAPE";
constexpr std::string_view advice = "run its 'analyse' task again";
constexpr int most_channels = 64;

/// Changes with the layout of the file or of any kernel.
std::string edition() { return fmt::format("{} 1 {}", DAUB_VERSION, kernel_edition()); }

void put_launch(FieldWriter& writer, const Tape::Launch& launch) {
    writer.put_text(launch.kernel);
    writer.put(launch.domain);
    writer.put(launch.grid);
    writer.put(launch.layers);
    writer.put_text(launch.bytes);
    writer.put_count(launch.bindings.size());
    for (const Graph::Binding& binding : launch.bindings) {
        writer.put_count(binding.resource);
        writer.put_count(binding.view_offset);
        writer.put(binding.rows);
        writer.put_count(binding.columns ? 1 : 0);
        if (binding.columns) writer.put(*binding.columns);
        for (const bool flag : {binding.reads, binding.writes, binding.in_place, binding.stored})
            writer.put_count(flag ? 1 : 0);
    }
}

int get_resource_number(FieldReader& reader, const Tape& tape) {
    const std::uint32_t number = reader.get_count();
    if (number >= tape.resources.size()) reader.refuse("it names a buffer that it lacks");
    return static_cast<int>(number);
}

Tape::Launch get_launch(FieldReader& reader, const Tape& tape) {
    Tape::Launch launch{.kernel = reader.get_text(),
                        .domain = reader.get<kernels::Domain>(),
                        .grid = reader.get<Size>(),
                        .layers = reader.get<int>(),
                        .bytes = reader.get_text()};
    for (auto count = reader.get_count(); count > 0; --count) {
        Graph::Binding& binding = launch.bindings.emplace_back();
        binding.resource = get_resource_number(reader, tape);
        binding.view_offset = reader.get_count();
        binding.rows = reader.get<Rows>();
        if (reader.get_count() != 0) binding.columns = reader.get<Columns>();
        for (bool* flag : {&binding.reads, &binding.writes, &binding.in_place, &binding.stored})
            *flag = reader.get_count() != 0;
        if (binding.view_offset + sizeof(kernels::View) > launch.bytes.size()) reader.refuse("a kernel is too short");
    }
    return launch;
}

Tape::Resource get_shape(FieldReader& reader) {
    Tape::Resource resource{.kind = reader.get<Graph::Kind>(),
                            .size = reader.get<Size>(),
                            .channels = reader.get<int>(),
                            .element_bytes = reader.get<int>(),
                            .state = reader.get_text()};
    const double bytes = 1.0 * resource.size.width * resource.size.height * resource.element_bytes;
    if (resource.size.width < 0 || resource.size.height < 1 || resource.element_bytes < 1 || bytes > INT_MAX ||
        resource.channels < 1 || resource.channels > most_channels)
        reader.refuse("a buffer has no valid shape");
    return resource;
}

}  // namespace

std::string checkpoint_path(const std::string& folder, std::int64_t frame) {
    return fmt::format("{}/at.{:04}.state", folder, frame);
}

std::string analysis_path(const std::string& folder, std::int64_t frame) {
    return fmt::format("{}/at.{:04}.analysis", folder, frame);
}

std::uint64_t fingerprint(const Checkpoint& checkpoint, const std::set<std::string>& carried) {
    Checkpoint outline = checkpoint;
    for (auto& [name, item] : outline.state.items) {
        if (carried.contains(name)) item.words = std::make_shared<std::vector<std::uint32_t>>();
    }
    return hash_bytes(encode_checkpoint(outline));
}

AnalysisWriter::AnalysisWriter(const std::string& path, const AnalysisHead& head) : file_(path, true) {
    file_.append(magic);
    put_record(edition());
    FieldWriter writer;
    writer.put(head.after);
    writer.put(head.fingerprint);
    writer.put_count(head.carried.size());
    for (const std::string& name : head.carried) writer.put_text(name);
    put_record(writer.bytes);
}

void AnalysisWriter::put_record(std::string_view bytes) {
    FieldWriter envelope;
    envelope.put(std::uint64_t{bytes.size()});
    envelope.put(hash_bytes(bytes));
    file_.append(envelope.bytes);
    file_.append(bytes);
}

void AnalysisWriter::add(const Tape& tape) {
    FieldWriter writer;
    std::set<std::uint64_t> hashes;
    std::vector<std::string_view> fresh;
    writer.put_count(tape.resources.size());
    for (const Tape::Resource& resource : tape.resources) {
        writer.put(resource.kind);
        writer.put(resource.size);
        writer.put(resource.channels);
        writer.put(resource.element_bytes);
        writer.put_text(resource.state);
        writer.put_count(resource.given.size());
        for (const Blob& blob : resource.given) {
            const std::uint64_t hash = hash_bytes(blob.text());
            writer.put(hash);
            if (hashes.insert(hash).second && !last_blobs_.contains(hash)) fresh.push_back(blob.text());
        }
    }
    writer.put_count(tape.launches.size());
    for (const Tape::Launch& launch : tape.launches) put_launch(writer, launch);
    writer.put_count(tape.kept.size());
    for (const auto& [name, resource] : tape.kept) {
        writer.put_text(name);
        writer.put_count(resource);
    }
    put_record(writer.bytes);
    for (const std::string_view bytes : fresh) file_.append(bytes);
    last_blobs_ = std::move(hashes);
}

void AnalysisWriter::finish(const Checkpoint& rest) {
    put_record("");
    put_record(encode_checkpoint(rest));
    file_.commit();
}

AnalysisReader::AnalysisReader(int descriptor, std::string path) : descriptor_(descriptor), path_(std::move(path)) {
    struct stat status{};
    if (fstat(descriptor_, &status) == 0) length_ = status.st_size;
    std::string start(magic.size(), '\0');
    read(start.data(), start.size());
    if (start != magic) refuse("it does not start as one");
    if (get_record() != edition())
        fail(Fault::input, "{}: the analysis comes from another build of daub; use the same on every node", path_);
    const std::string record = get_record();
    FieldReader reader(record, path_ + ": the analysis", advice);
    head_.after = reader.get<std::int64_t>();
    head_.fingerprint = reader.get<std::uint64_t>();
    for (auto count = reader.get_count(); count > 0; --count) head_.carried.insert(reader.get_text());
}

void AnalysisReader::refuse(std::string_view cause) const {
    FieldReader("", path_ + ": the analysis", advice).refuse(cause);
}

void AnalysisReader::need(std::uint64_t bytes) const {
    if (bytes > length_ - place_) refuse("it is cut short");
}

void AnalysisReader::read(void* into, std::size_t bytes) {
    need(bytes);
    for (auto* next = static_cast<char*>(into); bytes > 0;) {
        const ssize_t count = pread(descriptor_, next, bytes, static_cast<off_t>(place_));
        if (count < 0 && errno == EINTR) continue;
        if (count <= 0) refuse("it cannot be read to its end");
        next += count;
        place_ += count;
        bytes -= count;
    }
}

std::string AnalysisReader::get_record() {
    std::array<std::uint64_t, 2> envelope{};
    read(envelope.data(), sizeof envelope);
    const auto [length, checksum] = envelope;
    need(length);
    std::string bytes(length, '\0');
    read(bytes.data(), bytes.size());
    if (hash_bytes(bytes) != checksum) refuse("a checksum is wrong");
    return bytes;
}

Blob AnalysisReader::get_blob(std::uint64_t hash, std::size_t bytes) {
    if (const auto known = last_blobs_.find(hash); known != last_blobs_.end()) {
        if (known->second.size() != bytes) refuse("a buffer has no valid shape");
        return known->second;
    }
    need(bytes);
    Blob blob(pool_, bytes);
    read(blob.data(), bytes);
    if (hash_bytes(blob.text()) != hash) refuse("a checksum is wrong");
    last_blobs_.emplace(hash, blob);
    return blob;
}

std::optional<Tape> AnalysisReader::next() {
    const std::string record = get_record();
    if (record.empty()) return std::nullopt;
    FieldReader reader(record, path_ + ": the analysis", advice);
    Tape tape;
    std::map<std::uint64_t, Blob> blobs;
    for (auto count = reader.get_count(); count > 0; --count) {
        Tape::Resource& resource = tape.resources.emplace_back(get_shape(reader));
        const std::uint32_t planes = reader.get_count();
        if (planes != 0 && (std::cmp_not_equal(planes, resource.channels) || planes > Tape::most_given_channels))
            refuse("a buffer has no valid shape");
        while (resource.given.size() < planes) {
            const auto hash = reader.get<std::uint64_t>();
            blobs.emplace(hash, resource.given.emplace_back(get_blob(hash, resource.plane_bytes())));
        }
    }
    last_blobs_ = std::move(blobs);
    for (auto count = reader.get_count(); count > 0; --count) tape.launches.push_back(get_launch(reader, tape));
    for (auto count = reader.get_count(); count > 0; --count) {
        std::string name = reader.get_text();
        tape.kept.emplace_back(std::move(name), get_resource_number(reader, tape));
    }
    return tape;
}

Checkpoint AnalysisReader::rest() { return decode_checkpoint(get_record(), path_); }

}  // namespace daub
