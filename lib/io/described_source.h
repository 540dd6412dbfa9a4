#pragma once

#include <optional>
#include <utility>

#include "io/source.h"

namespace daub {

/// Has no frames. It serves to open a sink, which wants to know of its source only what it is.
class DescribedSource final : public Source {
public:
    explicit DescribedSource(SourceInfo info) : info_(std::move(info)) {}
    [[nodiscard]] const SourceInfo& info() const override { return info_; }
    std::optional<Frame> read() override { return std::nullopt; }

private:
    SourceInfo info_;
};

}  // namespace daub
