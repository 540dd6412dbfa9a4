#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "core/passes.h"

namespace daub {

enum class Quality { low, mid, high };

constexpr std::string_view name_of(Quality quality) {
    return std::array{"low", "mid", "high"}[static_cast<std::size_t>(quality)];
}

struct ProgramOptions {
    std::vector<std::string> styles;                        ///< built-in names or chain files, stacked in order
    std::vector<std::pair<std::string, std::string>> sets;  ///< `--set NAME=VALUE`
    std::vector<std::string> dumps;                         ///< textures wanted beside `dest`
    Quality quality = Quality::high;
};

/// Styles that have been parsed, checked and culled. It does not change, so any number of renderers may share it.
struct Program;

/// Throws a usage error with file:line:column.
std::shared_ptr<const Program> compile(const ProgramOptions& options);

/// What a source must supply beside the picture.
PassNeeds needs_of(const Program& program);

struct PassSummary {
    std::string filter;
    std::string place;  ///< file:line
    std::vector<std::string> reads;
    std::string writes;
    Size size;
    bool culled = false;    ///< nothing uses its result
    bool constant = false;  ///< computed once, not for every frame
};

struct ProgramSummary {
    std::vector<PassSummary> passes;
    std::vector<std::string> inputs;               ///< the reserved textures that it reads
    std::vector<std::string> files;                ///< the chain and texture files that it reads
    std::vector<std::vector<std::string>> stages;  ///< the kernels that run fused together on the CPU, in order
    std::size_t cpu_bytes = 0;                     ///< buffers, with one thread's strips
    std::size_t unfused_bytes = 0;                 ///< buffers when every kernel covers the whole frame, as on a GPU
};

/// What a frame of this size would take, from and to 8-bit 4:2:0. Runs nothing and opens no texture file.
ProgramSummary summarize(const std::shared_ptr<const Program>& program, Size size);

}  // namespace daub
