"""Holds what `daub check` says of memory against measured peaks. It judges nothing, so CI does not run it.

python3 benchmarks/memory.py DAUB styles [--sizes 1080p,4K,8K,9600,16K] [--only STYLE,...] [--threads N] [--limit GB]
python3 benchmarks/memory.py DAUB jobs [--only NAME,...] [--threads N] [--exr PATTERN]

`styles` runs each style with no codec, where the figure should be within 25% of the peak. `jobs` runs whole jobs, where
it should be above the peak. Needs ffmpeg and oiiotool.
"""

import argparse
import json
import os
import re
import signal
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SCENE = ROOT / "testdata/courtyard.glb"
SIZES = {"1080p": "1920x1080", "4K": "3840x2160", "8K": "7680x4320", "9600": "9600x5400", "16K": "15360x8640"}
# Enough to fill the queue that leads to the filters.
FRAMES = 6
# Enough to fill an encoder's look-ahead and all of its threads.
JOB_FRAMES = 64
CHANNELS = {"depth": 1, "normal": 3, "position": 3, "albedo": 3, "id": 1}


def output_of(*words: object) -> str:
    return subprocess.run([str(word) for word in words], check=True, stdout=subprocess.PIPE, text=True).stdout


def peak_bytes(*words: object, enough: int | None = None) -> int:
    """Of a run, which is stopped once `enough` frames are done."""
    line = [str(word) for word in (*words, "--device", "cpu", "--progress", "json")]
    with tempfile.TemporaryFile("w+") as said:
        process = subprocess.Popen(line, stdout=subprocess.PIPE, stderr=said)
        is_stopped = any(json.loads(progress)["frames"] == enough for progress in process.stdout or ())
        if is_stopped:
            os.kill(process.pid, signal.SIGKILL)
        _, status, usage = os.wait4(process.pid, 0)
        said.seek(0)
        if status != 0 and not is_stopped:
            raise SystemExit(said.read())
    return usage.ru_maxrss * 1024


def make(path: Path, size: str, frames: int, *options: str) -> Path:
    if not path.exists():
        source = ("-stream_loop", -1, "-i", ROOT / "testdata/courtyard.mp4", "-an", "-frames:v", frames)
        output_of("ffmpeg", "-nostdin", "-v", "error", *source, "-s", size, "-sws_flags", "neighbor", *options, path)
    return path


def required_inputs(daub: str, style: str, clip: Path, size: str) -> list[object]:
    """Options that supply what a style is refused without, found from its refusals."""
    words: list[object] = []
    while True:
        trial = [str(word) for word in (daub, "check", style, "--input", clip, *words)]
        refusal = subprocess.run(trial, capture_output=True, text=True)
        if refusal.returncode == 0:
            return words
        if lacking := re.search(r"has no (\w+) pass", refusal.stderr):
            still = clip.with_name(f"{lacking[1]}.exr")
            pattern = ("--pattern", "fill:top=9,1,1:bottom=3,1,1", size, CHANNELS[lacking[1]])
            if not still.exists():
                output_of("oiiotool", *pattern, "-d", "half", "--compression", "rle", "-o", still)
            words += ["--pass", f"{lacking[1]}={still}"]
        elif "add --scene" in refusal.stderr:
            words += ["--scene", SCENE]
        elif "reads the matte" in refusal.stderr:
            words += ["--matte", make(clip.with_name("matte.png"), size, 1, "-pix_fmt", "gray")]
        else:
            raise SystemExit(refusal.stderr)


def measure_styles(daub: str, options: argparse.Namespace) -> None:
    names = options.only or [style["name"] for style in json.loads(output_of(daub, "styles", "--json"))]
    common = ("--threads", options.threads)
    for label in options.sizes:
        with tempfile.TemporaryDirectory() as folder:
            size, work = SIZES.get(label, label), Path(folder)
            clip = make(work / "in.y4m", size, FRAMES)
            for name in names:
                plan = json.loads(output_of(daub, "check", name, "--size", size, *common, "--json"))
                if plan["run_bytes"] > options.limit * 1e9:
                    print(f"{label:10}{name:22}{plan['run_bytes'] / 1e6:8.0f} MB said, which is over --limit")
                    continue
                words = required_inputs(daub, name, clip, size)
                peak = peak_bytes(daub, "run", clip, "-s", name, *words, *common, "-o", "null", enough=options.frames)
                report(f"{label:10}{name:22}", plan["run_bytes"], peak)


def report(title: str, said: int, peak: int) -> None:
    print(f"{title}{said / 1e6:8.0f} MB said{peak / 1e6:8.0f} MB measured{said / peak - 1:+8.0%}", flush=True)


def measure_jobs(daub: str, options: argparse.Namespace, work: Path) -> None:
    size = SIZES.get(options.sizes[0], options.sizes[0])

    def video(name: str, *encoding: str) -> Path:
        return make(work / name, size, JOB_FRAMES, *encoding)

    def h264() -> Path:
        return video("in.mp4", "-preset", "superfast", "-refs", "16", "-bf", "3")

    def hevc() -> Path:
        return video("in.mkv", "-c:v", "libx265", "-preset", "ultrafast", "-x265-params", "log-level=none")

    def pngs() -> Path:
        return make(work / "in.%04d.png", size, JOB_FRAMES // 3, "-compression_level", "1")

    jobs: dict[str, Callable[[], tuple[object, str, str, list[object]]]] = {
        "h264": lambda: (h264(), "bloom", "o.mp4", []),
        "h264-slow": lambda: (h264(), "bloom", "o.mp4", ["--preset", "slow"]),
        "hevc": lambda: (hevc(), "bloom", "o.mp4", ["--codec", "hevc"]),
        "vp9": lambda: (h264(), "bloom", "o.webm", ["--preset", "8"]),
        "av1": lambda: (h264(), "bloom", "o.mp4", ["--codec", "av1", "--preset", "11"]),
        "prores": lambda: (video("in.mov", "-c:v", "prores"), "bloom", "o.mov", ["--codec", "prores"]),
        "png": lambda: (pngs(), "toon", "o.####.png", []),
        "exr": lambda: (options.exr, "cinematic", "o.####.exr", []),
        "exr-aovs": lambda: (options.exr, "shadow-move", "o.####.exr", ["--matte", "id:1", "--keep-aovs"]),
        "tracked": lambda: (h264(), "shadow-move", "null", ["--matte", "box:200,100,150,200"]),
    }
    for name in options.only or [name for name in jobs if options.exr or not name.startswith("exr")]:
        source, style, output, words = jobs[name]()
        words += ["-o", output if output == "null" else work / output, "--threads", options.threads]
        said = json.loads(output_of(daub, "check", style, "--input", source, *words, "--json"))["job"]["most_bytes"]
        if name == "tracked":
            words += ["--track-cache", work / "tracks", "--frames", "0-3"]
        peak = peak_bytes(daub, "run", source, "-s", style, *words, "--overwrite")
        report(f"{name:12}", said, peak)


def main() -> None:
    def listed(text: str) -> list[str]:
        return text.split(",")

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("daub")
    parser.add_argument("subject", choices=("styles", "jobs"))
    parser.add_argument("--sizes", type=listed, default=list(SIZES), help="names or WxH; jobs take the first")
    parser.add_argument("--only", type=listed)
    parser.add_argument("--threads", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--limit", type=float, default=8, help="leaves out runs that are said to take more GB")
    parser.add_argument("--frames", type=int, default=3, help="a style's state has all its memory after three")
    parser.add_argument("--exr", help="a sequence of multi-channel EXR files with depth and ids")
    options = parser.parse_args()
    if options.subject == "styles":
        measure_styles(options.daub, options)
    else:
        with tempfile.TemporaryDirectory() as folder:
            measure_jobs(options.daub, options, Path(folder))


if __name__ == "__main__":
    main()
