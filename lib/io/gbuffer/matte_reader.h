#pragma once

#include <optional>

#include "io/gbuffer/exr_batch.h"
#include "io/side_clip.h"
#include "io/track/pointing.h"

namespace daub {

struct SceneMesh;

/// A `--matte` as written, before any file is opened.
struct MatteSpec {
    Matte matte;
    std::vector<std::string> names;  ///< of Cryptomatte, or of nodes
    std::vector<Pointing> pointings;
    std::string path;

    /// `[NAME=]SPEC`. Anything that is not one of the other forms is a path.
    static MatteSpec parse(const std::string& text);
};

inline bool is_hud_matte(const std::string& text) { return MatteSpec::parse(text).matte.kind == Matte::Kind::hud; }

class MatteReader {
public:
    /// `first_file` is the input's, and empty unless it is an EXR file.
    MatteReader(const std::string& text, const SourceInfo& info, const SourceOptions& options,
                const std::string& first_file, ExrBatch& batch, const SceneMesh* scene);

    [[nodiscard]] const MatteSpec& spec() const { return spec_; }

    /// The pass that it is made from, if any.
    [[nodiscard]] std::optional<PassName> pass() const;
    Matte request(std::int64_t number, const std::string& own_file, ExrBatch& batch);

private:
    MatteSpec spec_;
    std::optional<SideClip> clip_;
};

}  // namespace daub
