#include "effect.h"

#include <dlfcn.h>

#include <charconv>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <iomanip>
#include <map>
#include <span>
#include <sstream>
#include <utility>

namespace daub::frei0r {
namespace {

std::vector<std::string> styles_in(const std::string& text) {
    std::error_code ignored;
    if (std::filesystem::exists(text, ignored)) return {text};
    std::vector<std::string> styles;
    std::istringstream list(text);
    for (std::string style; std::getline(list >> std::ws, style, '+');)
        styles.push_back(style.erase(style.find_last_not_of(' ') + 1));
    return styles;
}

/// `-name value`, as on a line of a chain. `name=value` does too, but MLT takes that for a keyframe.
std::map<std::string, std::string> params_in(const std::string& text) {
    std::map<std::string, std::string> params;
    std::istringstream words(text);
    for (std::string word; words >> word;) {
        const std::size_t equals = word.find('=');
        if (equals != std::string::npos) {
            params[word.substr(0, equals)] = word.substr(equals + 1);
        } else if (!word.starts_with('-') || !(words >> std::quoted(params[word.substr(1)]))) {
            throw std::runtime_error("the params '" + text + "' are not pairs; write them as -size 2 -relief 0");
        }
    }
    return params;
}

std::uint32_t seed_in(const std::string& text) {
    std::uint32_t seed = 0;
    const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), seed);
    if (!text.empty() && (problem != std::errc() || end != text.data() + text.size()))
        throw std::runtime_error("the seed is '" + text + "'; give a whole number from 0 to 4294967295");
    return seed;
}

/// FFmpeg 7 removes the padding of rows for a plug-in. One whose version cannot be asked may be older.
bool may_pad_rows() {
    constexpr unsigned avfilter_of_ffmpeg_7 = 10;
    constexpr int major_shift = 16;
    const auto version = reinterpret_cast<unsigned (*)()>(dlsym(RTLD_DEFAULT, "avfilter_version"));
    return version == nullptr || version() >> major_shift < avfilter_of_ffmpeg_7;
}

/// The library's advice is for a program, which can give a frame more than an editor's user can.
std::string for_editors(const std::string& message) {
    const bool asks_for_more =
        message.find("give the frame") != std::string::npos || message.find("with the frame") != std::string::npos;
    return asks_for_more ? message +
                               " (this plug-in has no passes or tracker, and only the mattes key:green, key:blue, "
                               "alpha and motion; for more, use the daub program)"
                         : message;
}

}  // namespace

Effect::Effect(int width, int height, bool is_in_ffmpeg) : width_(width), height_(height), clock_(is_in_ffmpeg) {
    // Nothing tells a plug-in how far the rows are padded.
    if (is_in_ffmpeg && width % 16 != 0 && may_pad_rows())
        tell(
            "the width is no multiple of 16, at which FFmpeg 5 gives frei0r plug-ins garbled rows; if the picture is "
            "wrong, put pad=ceil(iw/16)*16:ih before the plug-in, and crop after it");
}

void Effect::set(std::size_t field, const char* text) {
    const std::scoped_lock lock(mutex_);
    if (texts_.at(field) != text) texts_.at(field) = text;
}

const char* Effect::get(std::size_t field) const {
    const std::scoped_lock lock(mutex_);
    return texts_.at(field).c_str();
}

void Effect::tell(const std::string& message) {
    if (told_.insert(message).second) std::fprintf(stderr, "daub: %s\n", for_editors(message).c_str());
}

void Effect::open() {
    const daub_options options{
        .seed = seed_in(texts_[seed]),
        .notify = [](void* effect, const char* message) { static_cast<Effect*>(effect)->tell(message); },
        .user = this};
    stylizer_ = api::Stylizer::stack(styles_in(texts_[style]), options);
}

void Effect::apply_params() {
    const std::map<std::string, std::string> wanted = params_in(texts_[params]);
    for (const daub_param& param : stylizer_->params()) {
        if (!wanted.contains(param.name)) api::check(daub_set_param(stylizer_->get(), param.name, nullptr));
    }
    for (const auto& [name, value] : wanted) stylizer_->set(name, value);
}

void Effect::render(const HostClock::Moment& now, const std::uint32_t* in, std::uint32_t* out) {
    const std::size_t count = std::size_t{1} * width_ * height_;
    const bool is_same = applied_ == texts_;
    if (!is_same) {
        const std::optional<Texts> before = std::exchange(applied_, texts_);
        // After a failure there is none, until a text is changed.
        if (!stylizer_ || (*before)[style] != texts_[style] || (*before)[seed] != texts_[seed]) open();
        apply_params();
        if (texts_[matte].starts_with("box:") || texts_[matte].starts_with("point:"))
            throw std::runtime_error("a plug-in cannot track; render this effect with the daub program");
    }
    if (!stylizer_) {
        std::memmove(out, in, count * sizeof *in);
        return;
    }
    if (!is_same || now.move != HostClock::Move::again || !std::ranges::equal(last_in_, std::span(in, count))) {
        if (now.move == HostClock::Move::jump) stylizer_->reset();
        last_in_.assign(in, in + count);
        last_out_.resize(count);
        const daub_matte rule{.rule = texts_[matte].c_str()};
        stylizer_->push({.image = api::packed_image(in, width_, height_, DAUB_RGBA),
                         .number = now.number,
                         .time = now.time,
                         .mattes = &rule,
                         .matte_count = texts_[matte].empty() || texts_[matte] == "none" ? 0U : 1U},
                        api::packed_image(last_out_.data(), width_, height_, DAUB_RGBA));
    }
    std::ranges::copy(last_out_, out);
}

void Effect::update(double time, const std::uint32_t* in, std::uint32_t* out) {
    const std::scoped_lock lock(mutex_);
    if (!HostClock::is_time(time))
        tell(
            "the host gives no time, so there are taken to be 24 frames a second; FFmpeg 7 gives it only if the width "
            "is a multiple of 16, so put pad=ceil(iw/16)*16:ih before the plug-in, and crop after it");
    const HostClock::Moment now = clock_.advance(time);
    try {
        render(now, in, out);
    } catch (const std::exception& error) {
        stylizer_.reset();
        render(now, in, out);
        tell(std::string("the plug-in leaves the frames as they are: ") + error.what());
    }
}

}  // namespace daub::frei0r
