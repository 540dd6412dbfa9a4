#include "job/pipeline.h"

#include "io/source.h"

namespace daub {

void Pipeline::run(Decode decode, const Filter& filter, std::stop_token stop) {
    const std::stop_callback on_stop(stop, [this] { fail_from(Stage::whole, std::make_exception_ptr(Cancelled())); });
    std::jthread encoder([this] { run_stage(Stage::encode, [this] { encode_all(); }); });
    run_stage(Stage::filter, [&] {
        decoder_ =
            std::jthread([this, decode = std::move(decode)] { run_stage(Stage::decode, [&] { decode_all(decode); }); });
        filter_all(filter);
    });
    encoder.join();
    const std::scoped_lock lock(failure_mutex_);
    if (failure_) std::rethrow_exception(failure_);
}

void Pipeline::decode_all(const Decode& decode) {
    while (auto frame = decode()) {
        if (!decoded_.push(std::move(*frame))) return;
    }
    decoded_.close();
}

void Pipeline::filter_all(const Filter& filter) {
    while (auto frame = decoded_.pop()) {
        if (!filtered_.push(filter(std::move(*frame)))) return;
    }
    filtered_.close();
}

void Pipeline::encode_all() {
    while (const auto encode = filtered_.pop()) (*encode)();
}

void Pipeline::run_stage(Stage stage, const std::function<void()>& work) {
    try {
        work();
    } catch (...) {
        fail_from(stage, std::current_exception());
    }
}

void Pipeline::fail_from(Stage stage, const std::exception_ptr& cause) {
    const std::scoped_lock lock(failure_mutex_);
    if (stage > failed_) {
        failed_ = stage;
        failure_ = cause;
    }
    stage == Stage::decode ? decoded_.close() : decoded_.abort();
    if (stage == Stage::filter) filtered_.close();
    if (stage > Stage::filter) filtered_.abort();
}

}  // namespace daub
