#include "job/lut_sheet.h"

#include "device/devices.h"
#include "job/holding_files.h"
#include "job/path_clash.h"
#include "job/program_traits.h"
#include "media/file_types.h"
#include "media/lut/image_lut.h"
#include "media/lut/lut_file.h"

namespace daub {

namespace {

/// Stands for the sheet, so that a sink picks its format by that and not by the input.
class SheetSource final : public Source {
public:
    SheetSource(const std::string& path, const Picture& sheet)
        : info_{.path = path,
                .kind = MediaKind::image,
                .size = sheet.size,
                .format = sheet.format,
                .numbers = {0},
                .stored_bits = sheet.format.bits} {}
    [[nodiscard]] const SourceInfo& info() const override { return info_; }
    std::optional<Frame> read() override { return std::nullopt; }

private:
    SourceInfo info_;
};

}  // namespace

void write_lut_sheet(const Job& job, const std::shared_ptr<const Program>& program, const JobControl& control) {
    const std::string extension = extension_of(job.output);
    if (extension != "png" && extension != "tif" && extension != "tiff")
        fail(Fault::usage, "{}: a LUT must keep its exact colours; name a .png or .tif file", job.output);
    const int bits = job.sink.bit_depth.value_or(8);
    SourceOptions options = job.source;
    options.gbuffer.needs = needs_of(*program);
    options.notify = control.notify;
    const std::unique_ptr<Source> source = open_source(job.input, options);
    const SourceInfo& info = source->info();
    refuse_path_clashes(job, info, style_files(*program));
    const std::optional<Frame> frame = source->read();
    if (!frame) fail(Fault::input, "{}: holds none of the frames asked for; check --frames", job.input);

    const Picture styled =
        make_picture({.sample = bits == 8 ? SampleType::u8 : SampleType::u16, .bits = bits}, info.size);
    const RenderOptions render{
        .size = info.size, .read_image = read_image, .read_lut = read_lut, .notify = control.notify};
    Renderer(program, open_device({.name = "cpu"}), info.format, render).submit(*frame, {styled})();
    const Picture sheet = attach_neutral_strip(styled);

    SheetSource stand_in(job.input, sheet);
    const HoldingFiles holding(control);
    const std::unique_ptr<Sink> sink = open_sink(job.output, stand_in, sheet.size, job.sink);
    sink->write(sheet, {.picture = sheet});
    sink->finish();
}

}  // namespace daub
