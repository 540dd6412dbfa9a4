#pragma once

#include <algorithm>
#include <utility>

#include "job/options/option.h"
#include "job/options/values.h"

/// Names a member of a RunRequest at any depth, which a pointer to a member cannot: `DAUB_FIELD(job.sink.codec)`.
#define DAUB_FIELD(path) \
    ::daub::fields::field(+[](RunRequest& all) { return &all.path; }, +[](const RunRequest& all) { return &all.path; })

// The usual ways in which an option is stored.
namespace daub::fields {

template <class Value>
struct Field {
    Value* (*write)(RunRequest&);
    const Value* (*read)(const RunRequest&);
};

template <class Value>
Field<Value> field(Value* (*write)(RunRequest&), const Value* (*read)(const RunRequest&)) {
    return {write, read};
}

inline constexpr const char* unreported = RunOption::unreported;

using Assignments = std::vector<std::pair<std::string, std::string>>;

/// Stores `value`, and shows the field as it is.
Access flag(Field<bool> field, bool value = true);
/// An empty field shows as null.
Access text(Field<std::string> field);
Access texts(Field<std::vector<std::string>> field);
/// `form` is how a message spells one, such as `NAME=VALUE`.
Access assignments(Field<Assignments> field, const std::string& form);

template <class Value, class Parse, class Show>
Access parsed(Field<Value> field, Parse parse, Show show) {
    return {.take = [field, parse = std::move(parse)](
                        RunRequest& request, const std::string& given) { *field.write(request) = parse(given); },
            .show = [field,
                     show = std::move(show)](const RunRequest& request) { return Json(show(*field.read(request))); }};
}

template <class Value, class Parse>
Access parsed(Field<Value> field, Parse parse) {
    return parsed(field, std::move(parse), std::identity());
}

template <class Value>
Access integer(Field<Value> field, std::int64_t least, std::int64_t most) {
    return parsed(field, [=](const std::string& given) { return parse_integer(given, least, most); });
}

template <class Value>
Access number(Field<Value> field, double least, double most) {
    return parsed(field, [=](const std::string& given) { return parse_number_within(given, least, most); });
}

/// One of some words, each standing for a value. A value that none stands for shows as null.
template <class Value>
Access choice(Field<Value> field, const std::vector<std::pair<std::string, Value>>& meanings) {
    std::vector<std::string> words;
    words.reserve(meanings.size());
    for (const auto& meaning : meanings) words.push_back(meaning.first);
    Access access = parsed(
        field, [=](const std::string& given) { return meanings[parse_choice(given, words)].second; },
        [=](const Value& value) {
            const auto found = std::ranges::find(meanings, value, &std::pair<std::string, Value>::second);
            return found == meanings.end() ? Json() : Json(found->first);
        });
    access.words = words;
    return access;
}

}  // namespace daub::fields
