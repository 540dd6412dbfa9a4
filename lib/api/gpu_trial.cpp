#include "tools/self_test/gpu_trial.h"

#include "engine/device/gpus.h"

namespace daub {
namespace {

__attribute__((constructor)) void offer_gpu_trial() { gpu_trial() = try_gpu_once; }

}  // namespace
}  // namespace daub
