#include "cli/verdict_json.h"

#include <algorithm>
#include <cmath>

#include "cli/json.h"

namespace daub::cli {
namespace {

Json frame_json(const FrameVerdict& frame) {
    Json::Object json{
        {"frame", frame.frame}, {"passed", frame.failure.empty()}, {"failure", unless_empty(frame.failure)}};
    if (const auto& measures = frame.measures) {
        json.insert(json.end(), {{"max_difference", measures->max_difference},
                                 {"share", measures->share},
                                 {"psnr", std::isinf(measures->psnr) ? Json() : Json(measures->psnr)},
                                 {"ssim", measures->ssim},
                                 {"flip", measures->flip},
                                 {"hdr", measures->is_hdr},
                                 {"max_relative", measures->max_relative},
                                 {"ignored_pixels", measures->ignored_pixels},
                                 {"ignored_differences", measures->ignored_differences},
                                 {"antialiased_pixels", measures->antialiased_pixels}});
    }
    return json;
}

Json clip_json(const ClipVerdict& clip) {
    const FrameVerdict* first = clip.first_failed();
    return Json::Object{{"name", clip.name},
                        {"a", clip.first},
                        {"b", clip.second},
                        {"passed", clip.passes()},
                        {"failure", unless_empty(clip.failure)},
                        {"first_failed_frame", first != nullptr ? Json(first->frame) : Json()},
                        {"worst_frame", clip.worst ? Json(clip.frames[*clip.worst].frame) : Json()},
                        {"job", unless_empty(clip.job)},
                        {"ignored", clip.ignored},
                        {"notes", clip.notes},
                        {"accepted", clip.accepted},
                        {"accept_command", unless_empty(clip.accept_command)},
                        {"frames", json_array(clip.frames, frame_json)}};
}

}  // namespace

std::string json_report(const std::vector<ClipVerdict>& clips) {
    return json_text(Json::Object{{"version", DAUB_VERSION},
                                  {"passed", std::ranges::all_of(clips, &ClipVerdict::passes)},
                                  {"clips", json_array(clips, clip_json)}});
}

}  // namespace daub::cli
