#include "tools/still_file.h"

#include "io/described_source.h"
#include "job/holding_files.h"

namespace daub {

void write_still(const Picture& picture, const Job& job, const JobControl& control) {
    // The sink is to pick its format by the picture, and not by the input.
    DescribedSource stand_in({.path = job.input,
                              .kind = MediaKind::image,
                              .size = picture.size,
                              .format = picture.format,
                              .numbers = {0},
                              .stored_bits = picture.format.bits});
    const HoldingFiles holding(control);
    const std::unique_ptr<Sink> sink = open_sink(job.output, stand_in, picture.size, job.sink);
    if (sink->format() != picture.format)
        fail(Fault::usage, "{}: this type of file cannot hold the picture; name a {} file", job.output,
             picture.format.sample == SampleType::f32 ? ".exr" : ".png or .tif");
    sink->write(picture, {.picture = picture});
    sink->finish();
}

}  // namespace daub
