#pragma once

#include "support/command.h"

namespace daub::test {

/// `hashes` prints those of a run, `raw` a picture's or a video's RGB bytes through FFmpeg, and `in_shards` checks that
/// three shards equal a whole run.
struct EditTest : Terminal {
    static constexpr const char* functions = R"sh(set -e
        export DAUB_CACHE=$PWD/cache
        ff() { ffmpeg -nostdin -v error -y "$@"; }
        hashes() { daub run "$@" --device ${ON:-cpu} -o null --hashes -; }
        raw() { ff -i "$1" -vf "${2:-null}" -fps_mode passthrough -f rawvideo -pix_fmt ${3:-rgb24} -; }
        same() { cmp "$1" "$2" >&2; }
        in_shards() { hashes "$@" > whole; test -s whole; for i in 1 2 3; do hashes "$@" --shard $i/3; done > parts; same whole parts; }
        on_both() { hashes "$@" > cpu; ON=cuda hashes "$@" > cuda; same cpu cuda; }
    )sh";

    /// 160x90 at 24 frames a second: a pan over a pattern, and a white box that crosses from left to right.
    EditTest() {
        script(
            R"sh(ff -i $STILL -vf 'loop=47:1,setpts=N/24/TB,crop=320:180:6*n:120,scale=160:90' -r 24 -crf 10 -pix_fmt yuv420p in.mp4
            ff -filter_complex 'color=black:160x90:r=24:d=2[a];color=white:20x30:r=24:d=2[b];[a][b]overlay=20+48*t:30:format=rgb' -c:v ffv1 -pix_fmt gray box.mkv)sh");
    }

    std::string script(const std::string& text) const { return succeeds(functions + text); }
    void refuses(const std::string& text, int code, const std::string& part) const {
        fails(functions + text, code, part);
    }
};

}  // namespace daub::test
