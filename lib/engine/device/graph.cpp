#include "engine/device/graph.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <stdexcept>

namespace daub {
namespace {

// A view that has no memory yet carries this in place of its address, which is how `record` finds the views in a
// kernel of any shape. Both halves are NaNs, so no pair of constants looks like it.
constexpr std::uint64_t placeholder = 0x7ff7da0b7ff7da0bULL;

}  // namespace

void Graph::clear() {
    resources_.clear();
    offered_.clear();
    bindings_.clear();
    launches_.clear();
    kernel_bytes_.clear();
    held_.clear();
    offers_.clear();
}

void Graph::allow_repeats() {
    for (Launch& launch : launches_) launch.repeatable = true;
}

Texture Graph::shortcut(Shortcut kind, Texture whole) const {
    const auto found = std::ranges::find_if(
        offers_, [&](const Offer& offer) { return offer.kind == kind && offer.whole == whole.id; });
    return found == offers_.end() ? Texture{} : found->result;
}

int Graph::add(Resource resource) {
    resources_.push_back(std::move(resource));
    return static_cast<int>(resources_.size()) - 1;
}

Texture Graph::texture(Size size, int channels) { return {add({.size = size, .channels = channels}), size, channels}; }

kernels::View Graph::bind(int resource, bool reads, bool writes, Rows rows) {
    if (resource < 0) return {};
    offered_.push_back({.resource = resource, .reads = reads, .writes = writes, .rows = rows});
    return {.data = std::bit_cast<void*>(placeholder), .row_mask = static_cast<int>(offered_.size()) - 1};
}

kernels::Input Graph::read(Texture texture, Rows rows) { return {bind(texture.id, true, false, rows)}; }
kernels::Output Graph::write(Texture texture) { return {bind(texture.id, false, true, {})}; }

kernels::Input Graph::read(Texture texture, Rows rows, Columns columns) {
    const kernels::Input input = read(texture, rows);
    if (texture) offered_.back().columns = columns;
    return input;
}

kernels::Input Graph::read_near(Texture texture, Near near, Rows rows) {
    const kernels::Input input = read(texture, rows);
    if (texture) offered_.back().near = near;
    return input;
}

Columns Graph::columns_of(const Launch& launch, const Binding& binding) const {
    if (binding.columns) return *binding.columns;
    if (resources_[binding.resource].size.width != launch.grid.width) return Columns::anywhere();
    return binding.rows == Rows::within(binding.rows.above) ? binding.rows : Columns{};
}

kernels::Input Graph::read_in_place(Texture texture) {
    const kernels::Input input = read(texture);
    if (texture) offered_.back().in_place = true;
    return input;
}

kernels::Input Graph::read_stored(Texture texture) {
    const kernels::Input input = read(texture);
    if (texture) offered_.back().stored = true;
    return input;
}

int Graph::add_plane(Kind kind, const Picture& picture, int plane) {
    // A plane that is read twice must still go up to a GPU once.
    const Size size = picture.format.plane_size(picture.size, plane);
    const auto known = std::ranges::find_if(resources_, [&](const Resource& other) {
        return other.kind == kind && other.host.data == picture.planes[plane].data && other.size == size;
    });
    if (kind == Kind::host_input && known != resources_.end()) return static_cast<int>(known - resources_.begin());
    held_.push_back(picture.owner);
    return add(
        {.kind = kind, .size = size, .element_bytes = picture.format.sample_bytes(), .host = picture.planes[plane]});
}

int Graph::add_host(Kind kind, const void* data, int count, int element_bytes, std::shared_ptr<const void> owner) {
    held_.push_back(std::move(owner));
    const Plane host{static_cast<std::byte*>(const_cast<void*>(data)), std::ptrdiff_t{count} * element_bytes};
    return add({.kind = kind, .size = {count, 1}, .element_bytes = element_bytes, .host = host});
}

kernels::Samples Graph::read(const Picture& picture, int plane) {
    return {bind(add_plane(Kind::host_input, picture, plane), true, false, {})};
}

kernels::Samples Graph::write(const Picture& picture, int plane) {
    return {bind(add_plane(Kind::host_output, picture, plane), false, true, {})};
}

void Graph::store_kernel(Launch& launch, std::span<const std::byte> kernel) {
    launch.binding_count = bindings_.size() - launch.first_binding;
    launch.first_byte = (kernel_bytes_.size() + 15) / 16 * 16;
    launch.byte_count = kernel.size();
    kernel_bytes_.resize(launch.first_byte);
    kernel_bytes_.insert(kernel_bytes_.end(), kernel.begin(), kernel.end());
}

void Graph::append(Launch launch, std::span<const Binding> bindings, std::span<const std::byte> kernel) {
    launch.first_binding = bindings_.size();
    // Masks are textures of the graph that it came from.
    launch.nonzero = {};
    for (const Binding& binding : bindings) bindings_.emplace_back(binding).near = {};
    store_kernel(launch, kernel);
    launches_.push_back(launch);
}

Texture Graph::record(Launch launch, std::span<const std::byte> kernel) {
    const kernels::KernelInfo info = launch.kernel;
    launch.label = label_;
    launch.first_binding = bindings_.size();
    for (std::size_t at = 0; at + sizeof(kernels::View) <= kernel.size(); at += alignof(kernels::View)) {
        kernels::View view;
        std::memcpy(&view, &kernel[at], sizeof view);
        if (std::bit_cast<std::uint64_t>(view.data) != placeholder) continue;
        bindings_.push_back(offered_.at(view.row_mask));
        bindings_.back().view_offset = at;
    }
    store_kernel(launch, kernel);

    const auto bound = bindings(launch);
    const auto output = std::ranges::find_if(bound, &Binding::writes);
    if (output == bound.end()) throw std::logic_error(std::string(info.name) + " writes nothing");
    const Resource& first = resources_[output->resource];
    if (info.domain != kernels::Domain::items) launch.grid = first.size;
    if (info.domain == kernels::Domain::channels) launch.layers = first.channels;
    launches_.push_back(launch);
    return {output->resource, first.size, first.channels};
}

Kept Graph::keep_resource(int id) {
    Resource& resource = resources_.at(id);
    const int channels = resource.kind == Kind::texture ? resource.channels : 0;
    if (!resource.kept)
        resource.kept = std::make_shared<Stored>(Stored{resource.size, channels, resource.element_bytes});
    return resource.kept;
}

void Graph::release_kept() {
    for (Resource& resource : resources_) resource.kept.reset();
}

Buffer<std::uint32_t> Graph::use_words(const Kept& kept) {
    const int words = kept->size.width * (kept->element_bytes / 4);
    return {add({.kind = Kind::buffer, .size = {words, 1}, .kept = kept}), words};
}

Texture Graph::use(const Kept& kept) {
    return {add({.size = kept->size, .channels = kept->channels, .kept = kept}), kept->size, kept->channels};
}

}  // namespace daub
