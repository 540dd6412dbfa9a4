#pragma once

#include <cudaTypedefs.h>

#include <string>
#include <string_view>

#include "engine/device/gpus.h"

namespace daub::cuda {

// Each call is asked for at the oldest version that has the form we use. Under its plain name, cuda.h would pick the
// newest, which an older driver lacks.
#define DAUB_CUDA_FUNCTIONS(X)               \
    X(cuInit, 2000)                          \
    X(cuGetErrorName, 6000)                  \
    X(cuDeviceGetCount, 2000)                \
    X(cuDeviceGet, 2000)                     \
    X(cuDeviceGetName, 2000)                 \
    X(cuDeviceGetUuid, 9020)                 \
    X(cuDeviceGetAttribute, 2000)            \
    X(cuDeviceTotalMem, 3020)                \
    X(cuDevicePrimaryCtxRetain, 7000)        \
    X(cuDevicePrimaryCtxRelease, 11000)      \
    X(cuCtxPushCurrent, 4000)                \
    X(cuCtxPopCurrent, 4000)                 \
    X(cuModuleLoadData, 2000)                \
    X(cuModuleUnload, 2000)                  \
    X(cuModuleGetFunction, 2000)             \
    X(cuFuncGetAttribute, 2020)              \
    X(cuLaunchKernel, 4000)                  \
    X(cuGraphCreate, 10000)                  \
    X(cuGraphDestroy, 10000)                 \
    X(cuGraphAddKernelNode, 10000)           \
    X(cuGraphInstantiateWithFlags, 11040)    \
    X(cuGraphExecKernelNodeSetParams, 10010) \
    X(cuGraphExecDestroy, 10000)             \
    X(cuGraphLaunch, 10000)                  \
    X(cuMemAlloc, 3020)                      \
    X(cuMemFree, 3020)                       \
    X(cuMemHostAlloc, 2020)                  \
    X(cuMemFreeHost, 2000)                   \
    X(cuMemHostRegister, 6050)               \
    X(cuMemHostUnregister, 4000)             \
    X(cuMemcpyHtoDAsync, 3020)               \
    X(cuMemcpyDtoHAsync, 3020)               \
    X(cuMemcpy2DAsync, 3020)                 \
    X(cuStreamCreate, 2000)                  \
    X(cuStreamDestroy, 4000)                 \
    X(cuStreamSynchronize, 2000)             \
    X(cuStreamWaitEvent, 3020)               \
    X(cuEventCreate, 2000)                   \
    X(cuEventDestroy, 4000)                  \
    X(cuEventRecord, 2000)                   \
    X(cuEventSynchronize, 2000)              \
    X(cuEventElapsedTime, 2000)

/// Within one major version, any driver runs any toolkit's machine code.
inline constexpr int oldest_driver = CUDA_VERSION / 1000 * 1000;

/// The driver API, loaded at run time so that one binary starts on machines without it.
struct Driver {
// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a member's name
#define DAUB_DECLARE(name, since) PFN_##name##_v##since name = nullptr;
    DAUB_CUDA_FUNCTIONS(DAUB_DECLARE)
#undef DAUB_DECLARE
    bool may_have_cards = false;
    int version = 0;      ///< of CUDA: 12020 for 12.2
    std::string problem;  ///< empty when the driver is loaded and started
};

const Driver& driver();

/// Says that the driver is older than CUDA `needed`, and what to do.
std::string old_driver_problem(int version, int needed);

/// Throws a device error unless `result` is success. `doing` completes "while ...".
void check(CUresult result, std::string_view doing);

}  // namespace daub::cuda
