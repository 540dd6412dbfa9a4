#include "io/models/models.h"

#include <fstream>

extern "C" {
#include <libavutil/mem.h>
#include <libavutil/sha.h>
}

#include <sstream>
#include "io/models/download.h"
#include "io/output_file.h"
#include "io/user_cache.h"

namespace daub {
namespace {

namespace fs = std::filesystem;

std::string sha256(std::istream& file) {
    constexpr int bits = 256;
    constexpr std::size_t block_bytes = 1 << 20;
    const std::unique_ptr<AVSHA, decltype(&av_free)> state(av_sha_alloc(), av_free);
    if (!state) throw std::bad_alloc();
    av_sha_init(state.get(), bits);
    for (std::string block(block_bytes, '\0'); file;) {
        file.read(block.data(), std::ssize(block));
        av_sha_update(state.get(), reinterpret_cast<const std::uint8_t*>(block.data()), file.gcount());
    }
    file.clear();
    std::array<std::uint8_t, bits / 8> digest{};
    av_sha_final(state.get(), digest.data());
    std::string text;
    for (const std::uint8_t byte : digest) text += fmt::format("{:02x}", byte);
    return text;
}

/// Empty if it is the model's file.
std::string problem_with(const Model& model, std::istream& file, std::uint64_t size) {
    if (!file) return "cannot be read";
    if (size < model.bytes) return fmt::format("is cut short, with {} of {} bytes", size, model.bytes);
    if (size > model.bytes) return fmt::format("is not {}, which has {} bytes", model.name, model.bytes);
    return sha256(file) == model.sha256 ? ""
                                        : fmt::format("is damaged, or is not {}: its SHA-256 is wrong", model.name);
}

/// Leaves the file that was checked open, so that it is also the one that is read.
ModelStatus find_weights(const Model& model, std::ifstream& file) {
    const fs::path given = environment("DAUB_MODELS");
    ModelStatus first;
    for (const fs::path& path : model_places(model)) {
        std::error_code error;
        if (!fs::exists(path, error)) continue;
        const std::uintmax_t size = fs::file_size(path, error);
        if (!error) file = std::ifstream(path, std::ios::binary);
        ModelStatus status{path, error ? "is not a file" : problem_with(model, file, size)};
        // Weights that the user has put in place are never passed over in silence.
        if (status.is_ready() || (!given.empty() && path.string().starts_with(given.string()))) return status;
        if (first.path.empty()) first = std::move(status);
    }
    return first;
}

fs::path hub_cache() {
    if (std::string folder = environment("HF_HUB_CACHE"); !folder.empty()) return folder;
    if (const fs::path home = environment("HF_HOME"); !home.empty()) return home / "hub";
    return user_cache().empty() ? fs::path() : user_cache() / "huggingface" / "hub";
}

/// Where a download goes; empty if there is nowhere.
fs::path own_place(const Model& model) {
    fs::path folder = environment("DAUB_MODELS");
    if (folder.empty() && !daub_cache().empty()) folder = daub_cache() / "models";
    return folder.empty() ? folder : folder / model.name / model.file;
}

}  // namespace

const Model& tracking_model() {
    static const Model model{.name = "sam2.1-hiera-tiny",
                             .purpose = "follows --matte box: and point:",
                             .licence = "Apache-2.0",
                             .repository = "facebook/sam2.1-hiera-tiny",
                             .revision = "de431c4043854a71d8101e17995dfe596bf101a5",
                             .file = "model.safetensors",
                             .sha256 = "48c14467e5cf9e51870511feb72c89688e82dd74523142c0538b663e193ac2a7",
                             .bytes = 155'908'064};
    return model;
}

std::vector<Model> all_models() { return {tracking_model()}; }

std::vector<fs::path> model_places(const Model& model) {
    std::vector<fs::path> places;
    if (const fs::path folder = environment("DAUB_MODELS"); !folder.empty())
        places = {folder / model.name / model.file, folder / (model.name + ".safetensors"), folder / model.file};
    if (!daub_cache().empty()) places.push_back(daub_cache() / "models" / model.name / model.file);
    if (hub_cache().empty()) return places;
    std::string name = "models--" + model.repository;
    name.replace(name.find('/'), 1, "--");
    // That cache names a large file by its SHA-256, whichever revision brought it. A copy of it may have no links.
    places.push_back(hub_cache() / name / "snapshots" / model.revision / model.file);
    places.push_back(hub_cache() / name / "blobs" / model.sha256);
    return places;
}

ModelStatus model_status(const Model& model) {
    std::ifstream file;
    return find_weights(model, file);
}

std::shared_ptr<const Safetensors> load_model(const Model& model) {
    auto file = std::make_unique<std::ifstream>();
    const ModelStatus status = find_weights(model, *file);
    if (status.path.empty()) {
        fail(Fault::input,
             "the weights of {} ({} MB) are not in $DAUB_MODELS, daub's cache or the Hugging Face cache; run 'daub "
             "models fetch'",
             model.name, (model.bytes + 500'000) / 1'000'000);
    }
    if (!status.is_ready()) fail(Fault::input, "{}: {}; run 'daub models fetch'", status.path.string(), status.problem);
    return std::make_shared<const Safetensors>(std::move(file), status.path.string());
}

fs::path fetch_model(const Model& model, const std::function<void(std::uint64_t)>& progress,
                     const CancelCheck& cancelled) {
    const fs::path path = own_place(model);
    if (path.empty())
        fail(Fault::output, "there is no home folder to keep {} in; set DAUB_MODELS to a folder", model.name);
    std::error_code error;
    fs::create_directories(path.parent_path(), error);
    if (error)
        fail(Fault::output, "{}: {}; set DAUB_MODELS to a folder that can be written", path.parent_path().string(),
             error.message());
    OutputFile file(path, true);

    std::string site = environment("HF_ENDPOINT");
    while (site.ends_with('/')) site.pop_back();
    const std::string url = fmt::format("{}/{}/resolve/{}/{}", site.empty() ? "https://huggingface.co" : site,
                                        model.repository, model.revision, model.file);
    const std::string way_out = fmt::format("try again, or download it elsewhere and copy it to {}", path.string());
    Download got = download(url, model.bytes, progress, cancelled);
    if (!got.failure.empty()) fail(Fault::input, "{}: {}; {}", url, got.failure, way_out);
    std::istringstream came(std::move(got.bytes));
    if (const std::string problem = problem_with(model, came, came.view().size()); !problem.empty())
        fail(Fault::input, "{}: what came {}; {}", url, problem, way_out);
    file.append(came.view());
    file.commit();
    return path;
}

}  // namespace daub
