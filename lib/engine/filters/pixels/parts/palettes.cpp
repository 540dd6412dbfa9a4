#include "engine/filters/pixels/parts/palettes.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>
#include <optional>
#include <sstream>

#include "core/limits.h"
#include "core/suggest.h"
#include "core/text_file.h"
#include "kernels/pixels/swatches.h"

namespace daub {
namespace {

using Color = std::array<int, 3>;

constexpr std::string_view blanks = " \t";

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::optional<int> byte_of(std::string_view word, int base) {
    unsigned value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value, base);
    if (error != std::errc{} || end != word.data() + word.size() || value > 255) return std::nullopt;
    return static_cast<int>(value);
}

std::optional<Color> color_of(const std::array<std::string_view, 3>& words, int base) {
    const auto red = byte_of(words[0], base), green = byte_of(words[1], base), blue = byte_of(words[2], base);
    return red && green && blue ? std::optional(Color{*red, *green, *blue}) : std::nullopt;
}

/// Three numbers. What follows them is the colour's name, or Aseprite's alpha.
std::optional<Color> gimp_color(std::string_view line) {
    std::array<std::string_view, 3> words;
    for (std::string_view& word : words) {
        word = line.substr(0, line.find_first_of(blanks));
        line = trimmed(line.substr(word.size()));
    }
    return color_of(words, 10);
}

std::optional<Color> hex_color(std::string_view line) {
    if (line.starts_with('#')) line.remove_prefix(1);
    if (line.size() != 6) return std::nullopt;
    return color_of({line.substr(0, 2), line.substr(2, 2), line.substr(4, 2)}, 16);
}

bool is_gimp_header(std::string_view line) {
    return line.starts_with("Name:") || line.starts_with("Columns:") || line.starts_with("Channels:");
}

/// The console has no table of colours. It puts out a square wave between two voltages, in one of twelve phases, which
/// a television takes for brightness and hue.
std::vector<float> nes_colors() {
    constexpr float black = 0.312f;
    constexpr float white = 1.1f;
    constexpr std::array<kernels::Float2, 4> volts{{{0.228f, 0.616f}, {0.312f, 0.84f}, {0.552f, 1.1f}, {0.88f, 1.1f}}};
    constexpr int phases = 12;
    constexpr int burst_phase = 8;
    constexpr kernels::Matrix3 from_yuv{{1, 0, 1.14f}, {1, -0.395f, -0.581f}, {1, 2.032f, 0}};
    std::vector<float> colors;
    const auto add = [&](kernels::Float3 yuv) {
        const kernels::Float3 rgb = saturate(from_yuv * yuv);
        for (const float value : {rgb.x, rgb.y, rgb.z}) colors.push_back(kernels::round(255 * value) / 255);
    };
    for (const kernels::Float2 pair : volts) {
        const kernels::Float2 level = (pair - black) / (white - black);
        add({level.x, 0, 0});
        add({level.y, 0, 0});
        // A television sets the colour's strength by the burst, which this console makes too strong.
        const float strength = 0.75f * (level.y - level.x) * 2 / kernels::pi;
        for (int phase = 1; phase <= phases; ++phase) {
            const float turns = static_cast<float>(phase - burst_phase) / phases + 0.5f;
            add({(level.x + level.y) / 2, strength * kernels::cos_turns(turns), strength * kernels::sin_turns(turns)});
        }
    }
    return colors;
}

std::vector<float> colors_named(const std::string& name) {
    if (name == "nes") return nes_colors();
    if (name == "gameboy") return parse_palette("0f2416\n35603a\n8bac3c\nd6e89a", name);
    if (name == "pico8") {
        return parse_palette(
            "000000\n1d2b53\n7e2553\n008751\nab5236\n5f574f\nc2c3c7\nfff1e8\n"
            "ff004d\nffa300\nffec27\n00e436\n29adff\n83769c\nff77a8\nffccaa",
            name);
    }
    return parse_palette(read_text_file(name, max_source_text_bytes, Fault::input), name);
}

bool is_image(const std::string& path) {
    const std::string extension = lower_case(std::filesystem::path(path).extension().string());
    constexpr std::array images{".png", ".gif", ".bmp", ".tga", ".tif", ".tiff", ".webp", ".jpg", ".jpeg", ".exr"};
    return std::ranges::count(images, extension) > 0;
}

std::shared_ptr<const void> read_source(const std::string& name) {
    auto source = std::make_shared<PaletteSource>(PaletteSource{.name = name});
    if (is_image(name)) {
        source->images.emplace_back(optional_texture_option(name, "the palette")).default_file = name;
    } else if (name != "auto") {
        source->colors = std::make_shared<const std::vector<float>>(colors_named(name));
    }
    return source;
}

}  // namespace

std::vector<float> parse_palette(const std::string& text, const std::string& name) {
    const bool is_gimp = text.starts_with("GIMP Palette");
    std::vector<float> colors;
    std::istringstream lines(text);
    int number = 0;
    for (std::string whole; std::getline(lines, whole);) {
        const std::string_view line = trimmed(whole);
        ++number;
        if (line.empty() || line.starts_with(';')) continue;
        if (is_gimp && (number == 1 || line.starts_with('#') || is_gimp_header(line))) continue;
        const std::optional<Color> color = is_gimp ? gimp_color(line) : hex_color(line);
        if (!color) {
            fail(Fault::input, "{}:{}: this is no colour; write {}", name, number,
                 is_gimp ? "red, green and blue from 0 to 255, such as 255 128 0"
                         : "one a line, such as ff8000, or begin a .gpl file with the line GIMP Palette");
        }
        for (const int value : *color) colors.push_back(static_cast<float>(value) / 255);
    }
    if (colors.empty() || colors.size() / 3 > kernels::Swatches::most)
        fail(Fault::input, "{}: holds {} colours; list from 1 to {}", name, colors.size() / 3, kernels::Swatches::most);
    return colors;
}

Option palette_option(std::string_view name) {
    Option option =
        file_option(name, read_source,
                    "A built-in palette, a .gpl or .hex file, or an image of swatches. By default, and with "
                    "auto, one is found for each shot");
    option.choices = {"auto", "gameboy", "pico8", "nes"};
    option.own_options = [](const void* parsed) -> const std::vector<Option>& {
        return static_cast<const PaletteSource*>(parsed)->images;
    };
    return option;
}

}  // namespace daub
