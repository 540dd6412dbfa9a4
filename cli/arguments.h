#pragma once

#include "cli/command.h"
#include "job/options/option.h"
#include "job/options/words.h"

// Arguments that several commands take. What they write to must outlive the parse.
namespace daub::cli {

/// Stores a value, refusing an empty one: that is usually a shell variable that was not set.
std::function<void(const std::string&)> into(std::string& text);
std::function<void(const std::string&)> into(std::vector<std::string>& texts);
std::function<void(const std::string&)> into(bool& flag);

Argument json_argument(bool& json);
/// The input of a command that takes one frame of it.
Argument one_frame_argument(std::string& input);
/// One of the options of `run`, by its long name.
Argument option_argument(std::string_view flag, RunRequest& request);
ArgumentGroup option_arguments(Topic topic, RunRequest& request);
std::vector<OptionShape> shapes_of(const std::vector<ArgumentGroup>& groups);

/// Tells the program's options whether the job has `--scene`.
void note_scene(RunRequest& request);

/// `compile`, passing on its notices.
std::shared_ptr<const Program> compile_telling(const ProgramOptions& options, const Notify& notify);
/// Adds the options that say how an input is read to a command's own.
std::vector<ArgumentGroup> with_source_arguments(std::vector<ArgumentGroup> groups, RunRequest& request);

}  // namespace daub::cli
