// Jobs drawn by seed are rendered whole and in shards, and FFmpeg judges whether the joined file is the whole one.
// DAUB_JOIN_SEEDS=FIRST-LAST runs other seeds.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <array>
#include <random>

#include "core/frame_range.h"
#include "io/user_cache.h"
#include "support/command.h"

namespace daub::test {
namespace {

struct Encoding {
    const char* container;
    const char* options;
    bool is_lossless = false;
};

constexpr auto encodings = std::to_array<Encoding>({
    {"mp4", "--codec h264"},
    {"mkv", "--codec h264"},
    {"mov", "--codec prores", true},  // not lossless, but each frame is coded alone
    {"webm", "--codec vp9 --preset 8"},
    {"mp4", "--codec hevc"},
    {"mkv", "--codec ffv1", true},
    {"mov", "--codec h264 --crf 0", true},
    {"mkv", "--codec hevc"},
    {"mp4", "--codec mpeg4 --encoder-option bf=2"},
    {"webm", "--codec vp8"},
    {"mov", "--codec hevc"},
    {"mp4", "--codec av1 --preset 8"},
    {"mkv", "--codec mpeg2video"},
});

/// Each has at least 24 frames. `$picture` and `$tone` are sources, and `make` is FFmpeg.
struct Footage {
    const char* name;
    const char* recipe;
};

constexpr auto footage = std::to_array<Footage>({
    {"plain.mp4", "make $picture $tone -g 8 plain.mp4"},
    {"uneven.mp4", R"(make $picture $tone -vf "settb=1/90000,setpts='PTS+1900*sin(N)*sin(N)',select='mod(n+1,7)'" \
        -fps_mode passthrough -enc_time_base 1/90000 -g 8 uneven.mp4)"},
    {"edited.mp4", "make $picture $tone -g 12 long.mp4; make -ss 0.15 -i long.mp4 -t 0.9 -c copy edited.mp4"},
    {"open.mkv", R"(make $picture $tone -g 6 -bf 3 -x264-params open-gop=1:b-adapt=0:scenecut=0 long.mkv
        make -i long.mkv -ss 0.05 -c copy open.mkv)"},
    {"tracks.mkv", R"(printf '1\n00:00:00,200 --> 00:00:00,700\nHello\n' >words.srt
        make $picture $tone -itsoffset 0.1 $tone -f lavfi -i sine=660:d=2:r=44100 -i words.srt -map 0 -map 1 -map 2 \
        -map 3 -map 4 -c:a:0 aac -c:a:1 libopus -c:a:2 flac -metadata:s:a:1 language=fin tracks.mkv)"},
    {"late.ts", "make $picture $tone -g 8 -c:v libx264 -c:a aac -output_ts_offset 10 late.ts"},
    {"timecode.mov",
     "make $picture $tone -r 30000/1001 -c:v prores -c:a pcm_s16le -timecode '00:59:59;20' timecode.mov"},
    {"delayed.mp4", "make -itsoffset 0.234 $picture $tone -fps_mode passthrough -timecode 01:00:00:00 delayed.mp4"},
    {"dropped.webm", R"sh(make $picture $tone -vf "select='mod(n+1,5)'" -fps_mode vfr -c:v vp8 dropped.webm)sh"},
    {"open.ts", R"(make $picture $tone -g 6 -bf 2 -c:v mpeg2video long.ts; make -i long.ts -ss 0.05 -c copy open.ts)"},
    {"frames", "mkdir frames; make $picture -start_number 3 frames/f.%04d.png"},
});

struct Trial {
    Encoding encoding;
    Footage input;
    std::string options;
    std::string threads;  ///< for each shard
    std::string piece_options;
};

/// The two lists have lengths with no common factor, so any 143 seeds in a row have every pair.
Trial draw(std::int64_t seed) {
    std::mt19937 random(seed);
    const auto one_of = [&](std::initializer_list<const char*> words) {
        return words.begin()[random() % words.size()];
    };
    Trial trial{.encoding = encodings.at(seed % encodings.size()), .input = footage.at(seed % footage.size())};
    trial.options = trial.encoding.options;
    const unsigned first = 3 + random() % 8;
    const unsigned last = first + 5 + random() % 9;
    const bool is_video = std::string_view(trial.input.name) != "frames";
    switch (random() % 5) {
        case 0:
            trial.options += fmt::format(" --frames {}-{}", first, last);
            break;
        case 1:
            trial.options += is_video ? fmt::format(" --frames 0-{}", last) : " --timecode 10:00:00:00";
            break;
        case 2:
            trial.options += is_video ? fmt::format(" --frames {}-44", first) : "";
            break;
        default:
            break;
    }
    trial.options += one_of({"", "", "", "", " --fps 24", " --fps 50", " --fps 30000/1001", " --fps 5"});
    for (unsigned shards = 2 + random() % 3; shards > 0; --shards) trial.threads += one_of({"1 ", "2 ", "3 ", "16 "});
    trial.piece_options = one_of({"", "--no-audio"});
    return trial;
}

constexpr const char* judge = R"sh(
    pictures() { for file; do ffmpeg -v error -i $file -map 0:v -fps_mode passthrough -f rawvideo -; done | md5sum; }
    facts() {
        ffprobe -v error -show_data_hash crc32 -show_chapters -of json -show_entries \
            'packet=codec_type,stream_index,pts,duration,data_hash:packet_side_data:frame=media_type,pts:format_tags=timecode:stream=codec_name,codec_tag,time_base,start_pts,pix_fmt,color_space,channels:stream_tags=timecode,language' $1 |
            jq -c --arg type $type '.streams[], .format, .chapters[], (.packets_and_frames |
                (.[] | select(.media_type == "video") | {shown: .pts}),
                (map(select(.type == "packet" and .stream_index > 0)) | sort_by(.stream_index)[] |
                    # Matroska stores no duration for sound.
                    if .codec_type == "audio" and $type == "mkv" then del(.duration) else . end))'
    }
    facts whole.$type >whole.txt; facts joined.$type | diff whole.txt - >&2
    [[ $(grep -c shown whole.txt) == $(wc -l <whole.hashes) ]]
    cat pieces/*.hashes | cmp - whole.hashes
    [[ $(pictures joined.$type) == "$(pictures $same_pictures)" ]] || { echo other pictures >&2; exit 1; }
)sh";

TEST_CASE_FIXTURE(Terminal, "joined shards have a whole run's frames, timestamps, sound and timecode") {
    const std::string given = environment("DAUB_JOIN_SEEDS");
    const FrameRange seeds = FrameRange::parse(given.empty() ? "0-12" : given);
    for (auto next = seeds.next_from(0); next; next = seeds.next_from(*next + 1)) {
        const Trial trial = draw(*next);
        const std::string words =
            fmt::format("input={} type={} options='{}' threads=({}) piece_options='{}'", trial.input.name,
                        trial.encoding.container, trial.options, trial.threads, trial.piece_options);
        const Outcome outcome =
            run(fmt::format(R"sh(set -e; {}
            make() {{ ffmpeg -nostdin -v error "$@"; }}
            picture='-f lavfi -i testsrc2=s=64x64:r=30:d=1.2' tone='-f lavfi -i sine=d=1.3:r=48000'
            [[ -e $input ]] || {{ {}; }}
            rm -rf pieces whole.* joined.*; mkdir pieces
            go() {{ daub run $input -s noir --device cpu $options "$@" 2>log || {{ cat log >&2; false; }}; }}
            go -o whole.$type --hashes whole.hashes
            for i in $(seq ${{#threads[@]}}); do
                go --shard $i/${{#threads[@]}} --threads ${{threads[i - 1]}} $piece_options -o pieces/$i.$type --hashes pieces/$i.hashes
            done
            daub join pieces/*.$type -o joined.$type
            same_pictures={}.$type; {})sh",
                            words, trial.input.recipe, trial.encoding.is_lossless ? "whole" : "pieces/*", judge));
        CHECK_MESSAGE(outcome.code == 0, "seed ", *next, ": ", words, "\n", outcome.err.substr(0, 900));
    }
}

}  // namespace
}  // namespace daub::test
