#pragma once

namespace daub::test {

/// For `doctest::skip`, on tests in the suite "cuda": true, after saying so, when there is no GPU.
/// With DAUB_REQUIRE_GPU=1 it is always false, so those tests fail instead.
bool skip_without_gpu();

}  // namespace daub::test
