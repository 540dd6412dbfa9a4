#include "engine/chain/chain_file.h"

#include <algorithm>

#include "core/embedded.h"
#include "core/limits.h"
#include "core/suggest.h"
#include "core/text_file.h"
#include "engine/chain/styles.h"

namespace daub {
namespace {

bool starts_like_chain(std::string_view text) {
    for (const std::string_view line : shader::lines_of(text)) {
        const std::string_view code = shader::trimmed(line.substr(0, line.find('#')));
        // No-break spaces may stand before it.
        if (std::ranges::any_of(code, [](char letter) { return letter > ' ' && letter <= '~'; }))
            return code.find("filterChain") != std::string_view::npos;
    }
    return false;
}

}  // namespace

bool is_chain_text(std::string_view style) {
    return style.find('\n') != std::string_view::npos && starts_like_chain(style);
}

std::vector<std::string> built_in_styles() {
    std::vector<std::string> names;
    for (const EmbeddedFile& file : embedded_configs()) {
        if (file.name.starts_with("styles/")) names.push_back(std::filesystem::path(file.name).stem());
    }
    std::ranges::sort(names);
    return names;
}

ChainFile load_chain(const Word& style, const std::filesystem::path& folder, const shader::OnFile& on_file) {
    ChainFile file{.name = style.text};
    const auto built_in = std::ranges::find(embedded_configs(), "styles/" + style.text + ".chain", &EmbeddedFile::name);
    if (built_in != embedded_configs().end()) {
        file.text = built_in->bytes;
    } else if (is_chain_text(style.text)) {
        file.name = "the style's text";
        if (style.text.size() > max_source_text_bytes) fail_at(style, "the chain has over 4 MB of text; shorten it");
        file.text = style.text;
    } else {
        file.path = folder / style.text;
        file.name = file.path.string();
        std::error_code ignored;
        if (!std::filesystem::exists(file.path, ignored)) {
            if (style.text.find_first_of("./") != std::string::npos) {
                fail_at(style, "there is no {} '{}'; check the path, or see daub styles",
                        style.text.ends_with(".chain") ? "chain file" : "chain or shader", file.name);
            }
            fail_at(style, "there is no style '{}'; {}", style.text, suggest(style.text, built_in_styles()));
        }
        const bool is_folder = std::filesystem::is_directory(file.path, ignored);
        if (!is_folder) file.text = read_text_file(file.name, max_source_text_bytes, Fault::usage);
        if (std::optional<Imported> imported = is_folder ? import_folder(file.name, on_file)
                                               : starts_like_chain(file.text)
                                                   ? std::nullopt
                                                   : import_shader({file.name, file.text}, on_file)) {
            file.is_imported = true;
            file.text = std::move(imported->chain);
            file.notices = std::move(imported->notices);
            file.chain = parse_chain(file.text, file.name + " (as a chain)");
            return file;
        }
        file.folder = file.path.parent_path();
    }
    file.chain = parse_chain(file.text, file.name);
    return file;
}

}  // namespace daub
