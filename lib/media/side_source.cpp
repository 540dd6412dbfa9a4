#include "media/side_source.h"

#include "media/protection.h"

namespace daub {

namespace {

class SideSource final : public Source {
public:
    SideSource(std::unique_ptr<Source> main, const SourceOptions& options)
        : main_(std::move(main)), info_(main_->info()), protection_(info_, options) {}

    [[nodiscard]] const SourceInfo& info() const override { return info_; }
    std::shared_ptr<Companions> claim_companions() override { return main_->claim_companions(); }

    std::optional<Frame> read() override {
        std::optional<Frame> frame = main_->read();
        if (!frame) return frame;
        auto side = std::make_shared<SideInputs>();
        protection_.add_to(*side, frame->number);
        frame->side = std::move(side);
        return frame;
    }

private:
    std::unique_ptr<Source> main_;
    SourceInfo info_;
    Protection protection_;
};

}  // namespace

std::unique_ptr<Source> with_side_inputs(std::unique_ptr<Source> source, const SourceOptions& options) {
    if (options.protect.empty()) return source;
    return std::make_unique<SideSource>(std::move(source), options);
}

}  // namespace daub
