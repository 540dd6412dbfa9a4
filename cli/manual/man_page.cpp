#include <map>

#include "cli/console.h"
#include "cli/manual/forms.h"
#include "core/replaced.h"
#include "engine/chain/styles.h"

namespace daub::cli {
namespace {

constexpr std::string_view opening = R"(.SH NAME
daub \- stylize video, frame sequences and G-buffer dumps
.SH SYNOPSIS
.B daub
.I command
.RI [ option ]...
.SH DESCRIPTION
daub puts each frame through a chain of filters, called a style.
The pixels are the same on every CPU and on CUDA, however the job is split.
.SH COMMANDS
)";

constexpr std::string_view closing = R"(.SH ENVIRONMENT
.TP
.B OCIO
The OpenColorIO config, without \-\-ocio\-config.
.TP
.B SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE, CUE_THREADS, NSLOTS
The most threads to use, without \-\-threads.
.SH EXIT STATUS
0 done; 1 a difference was found; 2 wrong usage or style; 3 bad input; 4 output not written;
5 device missing or failed; 70 a fault in daub; 128+N signal N.
.SH SEE ALSO
The manual in share/doc/daub under the install prefix.
)";

/// The zero-width start keeps a line from being taken for a request.
std::string roff(const std::string& text) {
    return "\\&" + replaced(replaced(replaced(text, "\\", "\\e"), "-", "\\-"), "'", "\\(aq");
}

std::string entries_of(const ArgumentGroup& group) {
    std::string entries;
    for (const Argument& argument : group.arguments) {
        entries += fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", roff(replaced(argument.names, ",", ", ")),
                               roff(argument.value), roff(argument.help));
    }
    return entries;
}

}  // namespace

void print_man_page(const std::vector<Command>& commands) {
    print(".TH DAUB 1 \"\" \"daub {}\"\n{}", DAUB_VERSION, opening);
    std::map<std::string, std::string> first_listed_under;
    for (const Command& command : commands) {
        print(".SS daub {}\n{}.\n", command.name, roff(command.summary));
        for (const ArgumentGroup& group : command.groups) {
            const auto [entry, is_new] = first_listed_under.emplace(entries_of(group), command.name);
            print(".PP\n.I {}\n{}", roff(group.title),
                  is_new ? entry->first : fmt::format("\\- as for daub {}.\n", entry->second));
        }
        print(".PP\n.nf\n");
        for (const std::string& example : command.examples) print("{}\n", roff(example));
        print(".fi\n");
    }
    print(".SH STYLES\n");
    for (const std::string& style : built_in_styles())
        print(".TP\n.B {}\n{}\n", roff(style), roff(describe_style(style).summary));
    print("{}", closing);
}

}  // namespace daub::cli
