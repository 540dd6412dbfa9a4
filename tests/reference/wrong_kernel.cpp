// Preloaded into daub, this makes the driver run only the first row of blocks of one kernel, as a faulty card might.
#include <dlfcn.h>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace {

constexpr std::string_view wrong_kernel = "daub_SplatStrokes";

/// CUDA_KERNEL_NODE_PARAMS_v1.
struct NodeParams {
    void* function;
    unsigned grid_x, grid_y, grid_z, block_x, block_y, block_z, shared_bytes;
    void** arguments;
    void** extra;
};

void* wrong_function = nullptr;
int (*get_address)(const char*, void**, int, std::uint64_t) = nullptr;
int (*get_function)(void**, void*, const char*) = nullptr;
int (*add_node)(void**, void*, void* const*, std::size_t, const NodeParams*) = nullptr;

int noting_get_function(void** function, void* module, const char* name) {
    const int result = get_function(function, module, name);
    if (name == wrong_kernel) wrong_function = *function;
    return result;
}

int wrong_add_node(void** node, void* graph, void* const* before, std::size_t count, const NodeParams* given) {
    NodeParams params = *given;
    if (params.function == wrong_function) params.grid_y = 1;
    return add_node(node, graph, before, count, &params);
}

template <class Function>
void replace(void*& address, Function*& real, Function* wrapper) {
    real = reinterpret_cast<Function*>(address);
    address = reinterpret_cast<void*>(wrapper);
}

int wrapping_get_address(const char* name, void** address, int version, std::uint64_t flags) {
    const int result = get_address(name, address, version, flags);
    if (name == std::string_view("cuModuleGetFunction")) replace(*address, get_function, noting_get_function);
    if (name == std::string_view("cuGraphAddKernelNode")) replace(*address, add_node, wrong_add_node);
    return result;
}

}  // namespace

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's names are reserved
extern "C" void* dlsym(void* library, const char* name) noexcept {
    static const auto real = reinterpret_cast<void* (*)(void*, const char*)>(dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34"));
    void* address = real(library, name);
    if (address != nullptr && name == std::string_view("cuGetProcAddress"))
        replace(address, get_address, wrapping_get_address);
    return address;
}
