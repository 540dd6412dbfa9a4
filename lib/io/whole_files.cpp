#include "io/whole_files.h"

#include <fstream>
#include <map>

#include "io/av/demuxer.h"
#include "io/av/file_ends.h"
#include "io/av/video_decoder.h"
#include "io/file_types.h"

namespace daub {

namespace {

/// A crash may also leave zeros where the data should be.
bool starts_as_its_kind(const std::string& path) {
    static const std::map<std::string, std::string_view> first_bytes{
        {"png", "\x89"}, {"jpg", "\xff"}, {"jpeg", "\xff"}, {"exr", "v"}, {"tif", "IM"},   {"tiff", "IM"},
        {"webp", "R"},   {"dpx", "SX"},   {"ppm", "P"},     {"pfm", "P"}, {"mkv", "\x1a"}, {"webm", "\x1a"},
        {"y4m", "Y"},    {"gif", "G"},    {"ts", "G"},      {"avi", "R"}, {"m2ts", "G"},   {"mts", "G"},
        {"flv", "F"},    {"nut", "n"},    {"mxf", "\x06"},  {"ivf", "D"}, {"ogv", "O"},    {"asf", "0"},
        {"wmv", "0"},    {"dv", "\x1f"},  {"apng", "\x89"}};
    const int first = std::ifstream(path, std::ios::binary).get();
    const auto known = first_bytes.find(extension_of(path));
    return first <= 0 ||
           (known != first_bytes.end() && known->second.find(static_cast<char>(first)) != std::string_view::npos);
}

/// Throws an input error at any damage.
std::int64_t count_decoded_frames(const std::string& path) {
    av::Demuxer demuxer(path, [] { return false; });
    demuxer.ignore_companions();
    av::VideoDecoder decoder(demuxer, {});
    std::int64_t count = 0;
    while (decoder.read(count).frame) ++count;
    return count;
}

}  // namespace

std::int64_t count_video_frames(const std::string& path) {
    return av::Demuxer(path, [] { return false; }).count_frames();
}

bool is_cut_short(const std::string& path, const std::function<std::optional<std::int64_t>()>& expected_frames) {
    if (!std::ifstream(path) || !starts_as_its_kind(path)) return false;
    if (extension_of(path) == "png") return !is_whole_png(path);
    try {
        if (has_image_extension(path)) return read_image(path).picture.size.width == 0;
        av::Demuxer demuxer(path, [] { return false; });
        demuxer.ignore_companions();
        const av::Ending ending = av::ending_of(demuxer.bytes());
        if (ending == av::Ending::cut) return true;
        while (demuxer.read()) {
        }
        if (!demuxer.take_damage().empty()) return true;
        // The demuxer has checked the closing byte of the one, and the stated size of the other.
        if (ending == av::Ending::whole || demuxer.is_format("gif") || demuxer.is_format("flv")) return false;
        const std::int64_t frames = count_decoded_frames(path);
        return frames < (expected_frames ? expected_frames() : std::nullopt).value_or(1);
    } catch (const Error&) {
        return true;
    }
}

}  // namespace daub
