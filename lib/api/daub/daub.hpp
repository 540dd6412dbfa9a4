// A thin C++17 wrapper of daub.h, which documents each call. It owns the handles, and throws on failure.
#pragma once

#include <daub/daub.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

// Its own namespace, since the headers of release 0.1.0 have other things by these names in `daub`.
namespace daub::api {

class Error : public std::runtime_error {
public:
    explicit Error(daub_status status) : std::runtime_error(daub_last_error()), status_(status) {}
    [[nodiscard]] daub_status status() const { return status_; }

private:
    daub_status status_;
};

inline void check(daub_status status) {
    if (status != DAUB_OK) throw Error(status);
}

/// Describes pixels that lie in one plane, with no gap between rows.
inline daub_image packed_image(const void* pixels, int width, int height, daub_layout layout,
                               daub_type type = DAUB_UINT8) {
    daub_image image{};
    image.width = width;
    image.height = height;
    image.layout = layout;
    image.type = type;
    image.planes[0] = const_cast<void*>(pixels);
    return image;
}

class Stylizer {
public:
    explicit Stylizer(const std::string& style, const daub_options& options = {}) : Stylizer(stack({style}, options)) {}

    static Stylizer stack(const std::vector<std::string>& styles, const daub_options& options = {}) {
        std::vector<const char*> names;
        names.reserve(styles.size());
        for (const std::string& style : styles) names.push_back(style.c_str());
        daub_stylizer* opened = nullptr;
        check(daub_open(names.data(), names.size(), &options, &opened));
        return Stylizer(opened);
    }

    static Stylizer from_text(const std::string& text, const daub_options& options = {}) {
        daub_stylizer* opened = nullptr;
        check(daub_open_text(text.c_str(), &options, &opened));
        return Stylizer(opened);
    }

    [[nodiscard]] std::vector<daub_param> params() const {
        std::size_t count = 0;
        check(daub_param_count(get(), &count));
        std::vector<daub_param> all(count);
        for (std::size_t index = 0; index < count; ++index) check(daub_get_param(get(), index, &all[index]));
        return all;
    }

    void set(const std::string& name, const std::string& value) {
        check(daub_set_param(get(), name.c_str(), value.c_str()));
    }
    void set(const std::string& name, double value) { check(daub_set_numbers(get(), name.c_str(), &value, 1)); }

    void push(const daub_frame& frame, const daub_image& out) { check(daub_push(get(), &frame, &out)); }
    void reset() { check(daub_reset(get())); }

    [[nodiscard]] std::string save_state() {
        const void* bytes = nullptr;
        std::size_t size = 0;
        check(daub_save_state(get(), &bytes, &size));
        return {static_cast<const char*>(bytes), size};
    }

    /// Returns the number of the frame that the state was saved after.
    std::int64_t load_state(const std::string& bytes) {
        std::int64_t frame = 0;
        check(daub_load_state(get(), bytes.data(), bytes.size(), &frame));
        return frame;
    }

    [[nodiscard]] daub_stylizer* get() const { return handle_.get(); }

private:
    explicit Stylizer(daub_stylizer* opened) : handle_(opened, daub_close) {}

    std::unique_ptr<daub_stylizer, decltype(&daub_close)> handle_;
};

class Tracker {
public:
    Tracker(const daub_clip& clip, const std::string& prompts, const daub_options& options = {}) {
        daub_tracker* opened = nullptr;
        check(daub_tracker_open(&clip, prompts.c_str(), &options, &opened));
        handle_.reset(opened);
    }

    void matte(std::int64_t index, const daub_image& out) { check(daub_tracker_matte(get(), index, &out)); }

    [[nodiscard]] daub_tracker* get() const { return handle_.get(); }

private:
    std::unique_ptr<daub_tracker, decltype(&daub_tracker_close)> handle_{nullptr, daub_tracker_close};
};

inline void run(const daub_job& job) { check(daub_run(&job)); }

/// Whether the pictures match within the limits.
inline bool compare(const daub_image& reference, const daub_image& other, const daub_limits& limits = {},
                    daub_difference* difference = nullptr) {
    const daub_status status = daub_compare(&reference, &other, &limits, difference);
    if (status != DAUB_DIFFERENT) check(status);
    return status == DAUB_OK;
}

}  // namespace daub::api
