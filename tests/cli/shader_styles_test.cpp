#include <doctest/doctest.h>

#include "support/command.h"

namespace daub::test {
namespace {

constexpr std::array styles{"tube.slangp", "echo.fs", "trails.json", "ripple"};

/// With a copy of the project's own shaders in a/hosts, and a clip that has a cut at frame 4.
struct ShaderStyles : Terminal {
    ShaderStyles() {
        succeeds("mkdir a; cp -r " DAUB_SOURCE_DIR
                 "/testdata/shaders/hosts a/; cp $STILL courtyard.png\n"
                 "ffmpeg -v error -i $CLIP -frames:v 8 -vf "
                 "\"scale=96:54,negate=enable='gte(n,4)',vflip=enable='gte(n,4)'\" in.y4m");
    }

    [[nodiscard]] std::string hashes(const std::string& options) const {
        return succeeds("daub run in.y4m --size 120x80 -o null --hashes - " + options);
    }
};

TEST_CASE_FIXTURE(ShaderStyles,
                  "a shader gives the same frames as the chain that it prints, and however the job is split") {
    for (const std::string style : styles) {
        INFO(style);
        const std::string option = "-s a/hosts/" + style;
        const std::string whole = hashes(option);
        succeeds("mkdir -p saved; daub styles a/hosts/" + style + " --source >saved/my.chain");
        CHECK(hashes("-s saved/my.chain") == whole);
        CHECK(hashes(option + " --shard 1/2") + hashes(option + " --shard 2/2") == whole);
        const std::string start = hashes(option + " --frames 0-5 --save-state s.ckpt --overwrite");
        CHECK(hashes(option + " --load-state s.ckpt").insert(0, start) == whole);
    }
}

TEST_CASE_FIXTURE(ShaderStyles, "shaders are read as Windows editors save them") {
    std::vector<std::string> wanted;
    wanted.reserve(styles.size());
    for (const std::string style : styles) wanted.push_back(hashes("--frames 0-1 -s a/hosts/" + style));
    for (const std::string encoding : {"UTF-8", "UTF-16LE"}) {
        succeeds(
            "rm -rf b; cp -r a b; find b -type f | while read -r f; do "
            "{ printf '\\357\\273\\277'; sed 's/$/\\r/' \"a${f#b}\"; } | iconv -f UTF-8 -t " +
            encoding + " >\"$f\"; done");
        for (std::size_t index = 0; index < styles.size(); ++index)
            CHECK(hashes(std::string("--frames 0-1 -s b/hosts/") + styles.at(index)) == wanted[index]);
    }
}

TEST_CASE_FIXTURE(ShaderStyles, "shaders in Windows-1252 are read") {
    // Each file gets a byte that is not UTF-8: an e with an acute accent.
    succeeds(R"(set -e; cp -r a b; cd b/hosts; sed -i 's/"Trails"/"Trail\xe9"/' trails.json
        for f in *.slang *.inc echo.* ripple/*; do printf '// caf\351\n' >>"$f"; done
        printf '# caf\351\n' >>tube.slangp
        for f in *.* ripple/*; do LC_ALL=C grep -q $'\351' "$f"; done)");
    for (const std::string style : styles) {
        INFO(style);
        CHECK(hashes("--frames 0-1 -s b/hosts/" + style) == hashes("--frames 0-1 -s a/hosts/" + style));
    }
}

TEST_CASE_FIXTURE(ShaderStyles, "a farm of a shader gives a whole run's frames") {
    for (const std::string style : styles) {
        INFO(style);
        CHECK(succeeds("set -e; style=a/hosts/" + style + R"(; rm -rf plan o.mp4 o.txt
            daub farm --scheduler openjd --shards 2 --dir plan -- run in.y4m --size 120x80 -s $style -o o.mp4 --hashes o.txt >&2
            for task in state 'piece 2' 'piece 1' join; do bash plan/task.sh $task >&2; done
            cat o.txt)") == hashes("-s a/hosts/" + style));
    }
}

TEST_CASE_FIXTURE(ShaderStyles, "watch follows the files that a shader leads to") {
    for (const auto& [style, file] : {std::pair{"tube.slangp", "corners.inc"},
                                      {"echo.fs", "echo.vs"},
                                      {"trails.json", "trails.json"},
                                      {"ripple", "ripple/Common.glsl"}}) {
        succeeds(std::string("set -e; style=a/hosts/") + style + "; file=a/hosts/" + file + R"sh(; rm -f out.ppm
            await() { for _ in {1..1200}; do eval "$1" && return; sleep .05; done; cat log; echo "never: $1"; return 1; }
            daub run in.y4m --frames 0 -s $style -o out.ppm --watch 2>log & trap "kill $!; wait" EXIT
            await '[[ -s out.ppm ]]'; echo 'oops oops;' >>$file; await "grep -q '$file:' log")sh");
    }
}

TEST_CASE_FIXTURE(ShaderStyles, "a checkpoint knows the files that a preset leads to") {
    succeeds(
        "daub run in.y4m -s a/hosts/tube.slangp --frames 0-1 -o null --save-state s.ckpt; echo '// more' "
        ">>a/hosts/corners.inc");
    fails("daub run in.y4m -s a/hosts/tube.slangp -o null --load-state s.ckpt", 2, "style files");
}

TEST_CASE_FIXTURE(ShaderStyles, "a folder is the same style with or without its last slash") {
    succeeds(
        "cd a/hosts; daub run ../../in.y4m -s ripple/ --size 120x80 --frames 0-1 -o null --save-state ../../s.ckpt");
    CHECK(hashes("-s a/hosts/ripple --frames 2 --load-state s.ckpt") == hashes("-s a/hosts/ripple/ --frames 2"));
}

TEST_CASE_FIXTURE(ShaderStyles, "what may not be meant gets a notice") {
    const auto said = [&](const std::string& options) { return run("daub run in.y4m --frames 0 " + options).err; };
    folder.write("odd.slangp", "#reference a/hosts/tube.slangp\ndecay = 0,8\nfilter_linear0 = maybe");
    CHECK(contains(said("-s odd.slangp -o null"), "odd.slangp:2: decay is '0,8', which counts as 0;"));
    CHECK(contains(said("-s odd.slangp -o null"), "odd.slangp:3: filter_linear0 is 'maybe'"));

    folder.write("key.fs", R"(/*{"INPUTS": [{"NAME": "strength", "TYPE": "float", "DEFAULT": 1}]}*/
        void main() { gl_FragColor = vec4(strength); })");
    CHECK(contains(said("-s key.fs --set strength=.5 -o null"), "the output has no alpha"));
    CHECK(!contains(said("-s key.fs -o null"), "alpha"));
    folder.write("own.chain", "filterChain\nuse key.fs source dest -strength_ .5\nend");
    CHECK(hashes("-s own.chain") == hashes("-s key.fs --set strength=.5"));
    folder.write("fade.chain", "filterChain\nuse key.fs source dest -strength .5\nend");
    CHECK(contains(said("-s fade.chain -o null"), "write -strength_"));
}

TEST_CASE_FIXTURE(ShaderStyles, "packing, odd powers of negative numbers and no-break spaces work as on a GPU") {
    folder.write("plain.glsl", "void mainImage(out vec4 c, vec2 p) { c = vec4(.2, .25, .125, 1); }");
    folder.write("odd.slang",
                 "#version 450\n#include \"a/hosts/corners.inc\"\n"
                 "void\u00a0main() { float x = min(-.5, gl_FragCoord.x);\n"
                 "color = vec4(unpackUnorm4x8(packUnorm4x8(vec4(0, 0, .2, 1))).z,\n"
                 "unpackHalf2x16(packHalf2x16(vec2(x * x))).y, -pow(x, 3.), 1); }");
    CHECK(hashes("-s odd.slang") == hashes("-s plain.glsl"));
}

TEST_CASE_FIXTURE(ShaderStyles, "a discarded pixel is black, whatever was stored and whatever the target rounds") {
    const std::string start =
        "#version 450\n#include \"a/hosts/corners.inc\"\nvoid main() { color = texture(Source, place);\n";
    folder.write("cut.slang", start + "if (place.x > .3) discard; }");
    folder.write("black.slang", start + "color *= place.x > .3 ? 0. : 1.; }");
    for (const std::string name : {"cut", "black"})
        folder.write(name + ".slangp",
                     "shaders = 1\nscale_type0 = source\nsrgb_framebuffer0 = 1\nshader0 = " + name + ".slang");
    for (const std::string device : {"", " --no-fuse"}) {
        CHECK(hashes("-s cut.slang" + device) == hashes("-s black.slang"));
        CHECK(hashes("-s cut.slangp" + device) == hashes("-s black.slangp"));
    }
}

TEST_CASE_FIXTURE(ShaderStyles, "daub styles lists a shader's params") {
    const std::string listed = succeeds("daub styles a/hosts/tube.slangp | tr -s ' '");
    CHECK(contains(listed, "decay 0.6 0 to 1 How much of the last frame stays"));
}

TEST_CASE_FIXTURE(Terminal, "shaders compile and fail alike under a parent that ignores SIGCHLD") {
    folder.write("good.glsl", "void mainImage(out vec4 color, vec2 at) { color = vec4(at / iResolution.xy, 0, 1); }");
    folder.write("bad.glsl", "void mainImage(out vec4 color, vec2 at) {\n    color = misspelt;\n}");
    const std::string deaf = "env --ignore-signal=CHLD ";
    const std::string run = "daub run $STILL --size 32x18 --device cpu -o null --hashes - -s ";
    CHECK(succeeds(deaf + run + "good.glsl") == succeeds(run + "good.glsl"));
    fails(deaf + run + "bad.glsl", 2, "bad.glsl:2");
}

TEST_CASE_FIXTURE(Terminal, "other programs' shaders are named and refused") {
    folder.write("sharp.glsl", "//!HOOK MAIN\n//!BIND HOOKED\nvec4 hook() { return HOOKED_tex(HOOKED_pos); }");
    folder.write("Bloom.fx", "technique Bloom { pass { PixelShader = Glow; } }");
    folder.write("old.glslp", "shaders = 1");
    fails("daub run $STILL -s sharp.glsl -o null", 2, "sharp.glsl: this is an mpv hook");
    fails("daub run $STILL -s Bloom.fx -o null", 2, "Bloom.fx: this is a ReShade effect");
    fails("daub styles old.glslp", 2, "use its .slang or .slangp version");
}

}  // namespace
}  // namespace daub::test
