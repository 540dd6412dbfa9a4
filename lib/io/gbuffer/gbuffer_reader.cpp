#include "io/gbuffer/gbuffer_reader.h"

#include <algorithm>

#include "core/suggest.h"
#include "io/edit/depth_half.h"
#include "io/edit/time_range.h"
#include "io/extras.h"
#include "io/gbuffer/channel_finder.h"
#include "io/gbuffer/cryptomatte.h"
#include "io/gbuffer/sensor_depth.h"
#include "io/track/tracked_things.h"

namespace daub {
namespace {

bool is_tracked(const MatteReader& matte) { return !matte.spec().pointings.empty(); }

}  // namespace

GBufferReader::GBufferReader(SourceInfo& info, const SourceOptions& options)
    : info_(info), options_(options), first_file_(info.container == "openexr" ? info.first_file : "") {
    // What is asked of this batch is never read, but for solving the camera.
    ExrBatch batch(pool_);
    const PassNeeds& needs = options.gbuffer.needs;
    if (!first_file_.empty() && info.kind == MediaKind::sequence)
        own_files_.emplace(input_of(info), "INPUT", info, options);
    const Conventions conventions =
        load_conventions(options.gbuffer, first_file_.empty() ? "" : detect_preset(batch.parts(first_file_)));
    for (const std::string& file : named_files(options.gbuffer)) info.side_files.push_back(file);
    first_time_ = first_time(info);
    is_from_blender_ = conventions.preset == "blender";
    arrange_scene(batch);
    for (const std::string& text : options.gbuffer.mattes)
        mattes_.emplace_back(text, info, options, first_file_, batch, scene_ ? &scene_->mesh() : nullptr);
    check_matte_names();
    if (!options.gbuffer.camera.empty() || needs.camera || needs.previous_camera) arrange_camera(batch);
    wants_previous_camera_ = needs.previous_camera || scene_;

    for (const PassName name : all_passes) {
        // A pass that the user has bound is checked even if the style does not read it.
        if (name != PassName::matte && conventions.passes[name].is_bound()) reader(name, batch);
        info.passes[name] = needs.passes[name] != Need::none && arrange(name, batch);
        if (needs.passes[name] == Need::none || info.passes[name]) continue;
        if (name == PassName::motion) {
            estimates_motion_ = true;
        } else if (needs.passes[name] == Need::required) {
            refuse(name, batch);
        }
    }
    info.estimates_motion = estimates_motion_;
    if (estimates_motion_) derivations_[PassName::motion].clear();
    arrange_tracking();
    if (info.read_along) arrange_reading_along();

    if (needs.previous_camera && info.passes[PassName::depth] && !cameras_->is_placed() && !scene_) {
        options.notify(info.path +
                       ": camera motion blur is left out, as the camera's movement is not known; give --camera");
    }

    if (estimates_motion_ && info.kind != MediaKind::image)
        info.choices.emplace_back("motion: estimated from the picture, by optical flow");
    const std::size_t first_choice = info.choices.size();
    for (const PassName name : all_passes) {
        if (reads_[name] || !derivations_[name].empty()) {
            info.choices.push_back(fmt::format("{}: {}", name_of(name),
                                               reads_[name] ? readers_.at(name).description() : derivations_[name]));
        }
    }
    if (info.choices.size() == first_choice && first_file_.empty()) return;
    if (cameras_)
        info.choices.push_back(scene_ && !cameras_->is_placed() ? "camera: from the scene" : cameras_->description());
    info.choices.push_back(fmt::format("G-buffer conventions: {}{}", conventions.preset,
                                       conventions.tested ? "" : ", a preset not yet tried on a real file"));
    if (first_file_.empty() || needs.passes[PassName::matte] != Need::optional) return;
    for (std::string& sentence : describe_cryptomattes(first_file_, batch.parts(first_file_)))
        info.choices.push_back(std::move(sentence));
}

void GBufferReader::arrange_reading_along() {
    ExrBatch batch(pool_);
    const std::int64_t first = first_number(info_);
    for (auto& [name, stored] : readers_) {
        if (reads_[name] && stored.settings().file.empty()) stored.request(first, first_file_, batch);
    }
    for (MatteReader& matte : mattes_) {
        if (matte.spec().matte.kind == Matte::Kind::cryptomatte) matte.request(first, first_file_, batch);
    }
    *info_.read_along = batch.requested(first_file_);
}

void GBufferReader::check_matte_names() const {
    std::vector<std::string> given;
    for (const MatteReader& matte : mattes_) {
        if (!matte.spec().matte.name.empty()) given.push_back(matte.spec().matte.name);
    }
    for (const std::string& name : options_.gbuffer.needs.named_mattes) {
        if (std::ranges::count(given, name) > 0) continue;
        fail(Fault::usage, "the style reads matte.{0}, but no matte has that name; add --matte {0}=SPEC{1}", name,
             given.empty() ? "" : ", or " + suggest(name, given));
    }
}

void GBufferReader::arrange_tracking() {
    const bool is_read = options_.gbuffer.needs.passes[PassName::matte] != Need::none;
    if (!is_read)
        std::erase_if(mattes_, [&](const MatteReader& matte) { return !numbers_things_ || !is_tracked(matte); });
    for (const MatteReader& matte : mattes_) {
        if (!is_tracked(matte)) continue;
        if (!things_) things_ = std::make_shared<TrackedThings>(info_, options_);
        const Matte& thing = matte.spec().matte;
        things_->add(matte.spec().pointings, thing.text, thing.name.empty() ? thing.text : thing.name);
    }
}

PassReader& GBufferReader::reader(PassName name, ExrBatch& batch) {
    return readers_.try_emplace(name, name, info_, options_, first_file_, batch).first->second;
}

bool GBufferReader::arrange_camera(ExrBatch& batch) {
    if (!cameras_) {
        cameras_.emplace(info_, options_, first_file_, batch);
        solves_camera_ =
            !cameras_->is_placed() && reader(PassName::position, batch).found() &&
            cameras_->offer_passes(reader(PassName::depth, batch), reader(PassName::position, batch), batch);
        if (cameras_->is_orthographic()) {
            options_.notify(info_.path +
                            ": its camera is orthographic, which no lens fits; what is derived from the "
                            "camera is approximate, so render the normal, position and motion passes");
        }
        if (solves_camera_) reads_[PassName::depth] = reads_[PassName::position] = true;
    }
    return cameras_->is_placed();
}

void GBufferReader::arrange_scene(ExrBatch& batch) {
    const SceneOptions& scene = options_.gbuffer.scene;
    if (scene.file.empty()) {
        if (options_.gbuffer.needs.scene)
            fail(Fault::usage, "the style needs the scene's geometry; add --scene FILE.glb");
        if (!scene.animations.empty() || !scene.camera.empty() || scene.fps || scene.offset != 0 || scene.scale != 1 ||
            scene.loops)
            fail(Fault::usage, "--animation and the --scene-* options need a scene; add --scene FILE.glb");
        return;
    }
    scene_.emplace(info_, options_);
    const bool is_placed = arrange_camera(batch);
    if (is_placed && !scene.camera.empty())
        fail(Fault::usage, "{}: has a camera of its own, which the scene is seen through; leave out --scene-camera",
             info_.path);
    if (!is_placed && !scene_->has_camera() && options_.notify)
        options_.notify(scene.file +
                        ": has no perspective camera, so it is seen whole from the side; give --camera FILE.json");
    // What the footage shows in front of the scene hides it.
    if (std::ranges::any_of(options_.gbuffer.needs.passes, [](Need need) { return need != Need::none; }))
        arrange(PassName::depth, batch);
}

bool GBufferReader::arrange(PassName name, ExrBatch& batch) {
    using enum PassName;
    if (name == matte) {
        const bool guessed = mattes_.empty() && options_.gbuffer.needs.guesses_matte;
        if (guessed) arrange_motion_matte(batch);
        for (const MatteReader& one : mattes_) {
            if (one.pass() == motion) {
                arrange_motion_matte(batch);
            } else if (one.pass() && !arrange(*one.pass(), batch)) {
                refuse(*one.pass(), batch);
            }
        }
        return guessed || !mattes_.empty();
    }
    if (name == depth && options_.depth_half != DepthHalf::none) {
        if (!half_coding_) {
            std::tie(half_coding_, derivations_[depth]) = depth_half_coding(info_, options_);
            options_.notify(fmt::format("{}: its depth is {}", info_.path, derivations_[depth]));
        }
        return true;
    }
    if (reader(name, batch).settings().from == PassSettings::From::flow) return false;
    if (const PassReader& stored = reader(name, batch); stored.found()) {
        const PassCoding& coding = stored.settings().coding;
        if (coding.view_space || coding.depth == DepthKind::radial) arrange_camera(batch);
        return reads_[name] = true;
    }
    if (scene_ && name != albedo && name != roughness && name != gloss) {
        derivations_[name] = "from the scene";
        return true;
    }
    if (name == id && options_.gbuffer.needs.reads_things() && std::ranges::any_of(mattes_, is_tracked)) {
        derivations_[id] = "the tracked things, numbered from 1";
        return numbers_things_ = true;
    }
    if (name == id) return arrange_cryptomatte_ids(batch);
    if (name == depth && reader(position, batch).found() && arrange_camera(batch)) {
        derivations_[depth] = "derived from position and the camera";
        return reads_[position] = true;
    }
    if ((name != normal && name != position && name != motion) || !arrange(depth, batch)) return false;
    const bool placed = arrange_camera(batch);
    if (name == motion && !placed) return false;
    wants_previous_camera_ = wants_previous_camera_ || name == motion;
    derivations_[name] = name == motion ? "derived from depth and two cameras, so right only for what stands still"
                                        : "derived from depth and the camera";
    return true;
}

bool GBufferReader::arrange_cryptomatte_ids(ExrBatch& batch) {
    // `--matte id:N` alone is better refused, as `--matte crypto:NAME` is what was meant.
    if (first_file_.empty() || options_.gbuffer.needs.passes[PassName::id] == Need::none ||
        reader(PassName::id, batch).settings().from != PassSettings::From::file)
        return false;
    const std::string layer = foremost_cryptomatte(batch.parts(first_file_));
    if (layer.empty()) return false;
    SourceOptions bound = options_;
    bound.gbuffer.passes.emplace_back("id", "layer:" + layer);
    readers_.erase(PassName::id);
    readers_.try_emplace(PassName::id, PassName::id, info_, bound, first_file_, batch);
    return reads_[PassName::id] = numbers_cryptomatte_ = true;
}

void GBufferReader::treat_depth(StoredPass& depth) {
    Picture& picture = depth.frame.picture;
    if (readers_.at(PassName::depth).settings().clean) {
        picture = clean_depth(picture, pool_);
    } else if (!std::exchange(has_judged_depth_, true) && is_speckled(picture)) {
        options_.notify(info_.path +
                        ": its depth is noisy or has holes, which lines and lighting show as speckle; "
                        "add --pass depth.clean=yes");
    }
}

void GBufferReader::arrange_motion_matte(ExrBatch& batch) {
    // Motion derived from the cameras shows nothing moving.
    if ((!scene_ && !reader(PassName::motion, batch).found()) || !arrange(PassName::motion, batch))
        estimates_motion_ = true;
    if (arrange(PassName::depth, batch) && arrange_camera(batch)) wants_previous_camera_ = true;
}

void GBufferReader::refuse(PassName name, ExrBatch& batch) const {
    if (name == PassName::matte)
        fail(Fault::usage,
             "the style reads the matte; say who the characters are with --matte, such as --matte id:1,2, or on plain "
             "video --matte box:X,Y,W,H, which 'daub pick' helps to draw");
    const std::string found =
        first_file_.empty()
            ? fmt::format("it holds only a picture ({})", info_.stored_format)
            : "its channels are " + ChannelFinder(first_file_, batch.parts(first_file_), options_.layer).listing();
    std::string_view other_way;
    if (name == PassName::normal || name == PassName::position) other_way = ", or supply depth to derive it from";
    fail(Fault::input, "{0}: has no {1} pass; {2}. Give --pass {1}=FILE{3}{4}", info_.path, name_of(name), found,
         first_file_.empty() ? "" : fmt::format(" or --pass {}=channel:NAME", name_of(name)), other_way);
}

std::string GBufferReader::file_before(std::int64_t number) const {
    return own_files_ && own_files_->has(number - 1) ? own_files_->file_for(number - 1) : "";
}

void GBufferReader::add_cameras(SideInputs& side, const Frame& frame, const std::string& own_file, ExrBatch& batch) {
    side.camera = cameras_->at(frame.number, own_file, side, batch);
    side.camera_is_placed = cameras_->is_placed();
    const bool z_up = side.camera_is_placed ? cameras_->has_z_up(side.camera) : scene_ && is_from_blender_;
    if (options_.gbuffer.scene.z_up.value_or(z_up)) side.up = {0, 0, 1};
    if (!wants_previous_camera_ || !side.camera_is_placed) return;
    if (last_camera_ && last_camera_->first == frame.number - 1) {
        side.previous_camera = last_camera_->second;
    } else {
        // Looked up anew, so that a frame is the same whether or not the one before was rendered.
        SideInputs before;
        const std::string file = file_before(frame.number);
        for (const PassName name : {PassName::depth, PassName::position}) {
            if (solves_camera_ && info_.kind != MediaKind::image)
                before.passes[name] = readers_.at(name).request(frame.number - 1, file, batch, true);
        }
        batch.read();
        const std::optional<Camera> found = cameras_->find(frame.number - 1, file, before, batch);
        side.previous_camera = found.value_or(side.camera);
        side.is_first_camera = !found;
    }
    last_camera_ = {frame.number, side.camera};
}

void GBufferReader::request_pass(PassName name, SideInputs& side, const Frame& frame, const std::string& own_file,
                                 ExrBatch& batch) {
    PassReader& stored = readers_.at(name);
    std::optional<StoredPass>& pass = side.passes[name];
    if (!stored.settings().coding.forward || info_.kind == MediaKind::image) {
        pass = stored.request(frame.number, own_file, batch);
        return;
    }
    // A frame that is held stands in with another's file.
    const bool is_at_hand = name == PassName::motion && last_forward_ && last_forward_->first == frame.number - 1 &&
                            options_.missing == MissingFrames::error;
    const std::optional<StoredPass> before =
        is_at_hand ? last_forward_->second : stored.request(frame.number - 1, file_before(frame.number), batch, true);
    pass = stored.request(frame.number, own_file, batch, before.has_value());
    if (pass && name == PassName::motion) last_forward_ = {frame.number, *pass};
    if (!before) return;
    if (!pass) pass = {.coding = before->coding};
    pass->previous = before->frame;
}

void GBufferReader::add_to(SideInputs& side, const Frame& frame) {
    ExrBatch batch(pool_, options_.threads);
    side.estimates_motion = estimates_motion_;
    const std::string own_file = first_file_.empty() ? "" : frame.file;
    if (frame.extras && frame.extras->read_along) batch.offer(own_file, std::exchange(*frame.extras->read_along, {}));
    for (const auto& [name, stored] : readers_) {
        if (reads_[name]) request_pass(name, side, frame, own_file, batch);
    }
    for (MatteReader& matte : mattes_) side.mattes.push_back(matte.request(frame.number, own_file, batch));
    side.inverts_matte = options_.gbuffer.inverts_matte;
    side.matte_edges = options_.gbuffer.matte_edges;
    batch.read();
    if (auto& ids = side.passes[PassName::id]; ids && numbers_cryptomatte_) number_cryptomatte(ids->frame.picture);
    const auto& is_wanted = options_.gbuffer.track.is_wanted;
    if (things_ && (!is_wanted || is_wanted(frame.time - first_time_, frame.lead_in)))
        things_->fill(side.mattes, frame);
    if (cameras_) add_cameras(side, frame, own_file, batch);
    if (auto& depth = side.passes[PassName::depth]) treat_depth(*depth);
    if (const auto half = half_coding_ && frame.side ? frame.side->passes[PassName::depth] : std::nullopt)
        side.passes[PassName::depth] = {half->frame, half_coding_.value_or(PassCoding{})};
    if (scene_) scene_->add_to(side, frame.number);
}

}  // namespace daub
