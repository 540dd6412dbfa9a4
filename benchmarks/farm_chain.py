"""Measures how much faster than one node a farm can be: a whole run's time over that of the plan's longest chain.

/usr/bin/python3 benchmarks/farm_chain.py DAUB DATA_FOLDER [h264|exr]... [STYLE]...

Each task runs alone, with the whole machine as its node. A chain is one analysis, the carrying from there to a later
piece, that piece and the join. The longest is the time that a farm with a node for each piece would take.
"""

import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import OpenImageIO as oiio

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests/reference"))
from checks import DATA, DAUB, WORK, daub

PIECES = 64
VIDEO_SECONDS = 16
EXR_FRAMES = 768
RENDERED_FRAMES = 16


def timed(*command: object) -> float:
    start = time.perf_counter()
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=WORK)
    return time.perf_counter() - start


def make_video() -> tuple[list[str], str, str]:
    """The gameplay to and fro, which has no cut, with a key frame every two seconds as captures have.

    Its matte is a box of a fighter's size that sways.
    """
    there_and_back = "split[a][b];[b]reverse[c];[a][c]concat"
    ffmpeg = ["ffmpeg", "-v", "error"]
    encoding = ["-an", "-preset", "veryfast", "-crf", "20", "-g", "120"]
    timed(*ffmpeg, "-i", DATA / "gameplay/openarena-1080p60.mp4", "-vf", there_and_back, *encoding, "once.mp4")
    length = ["-t", VIDEO_SECONDS]
    timed(*ffmpeg, "-stream_loop", -1, "-i", "once.mp4", "-c", "copy", "-frames:v", 60 * VIDEO_SECONDS, "in.mp4")
    swaying = "color=black:480x270:r=60[a];color=white:56x104:r=60[b];[a][b]overlay=200+90*sin(2*t):90"
    timed(*ffmpeg, "-filter_complex", swaying, *length, *encoding, "matte.mp4")
    return ["in.mp4"], "out.mp4", "matte.mp4"


def copy_frame(number: int, is_backwards: bool, path: Path) -> None:
    image = oiio.ImageBuf(str(DATA / f"courtyard/courtyard.{number:04}.exr"))
    names = image.spec().channelnames
    pixels = image.get_pixels(oiio.FLOAT)
    vector = [next(i for i, name in enumerate(names) if name.endswith(f"Vector.{part}")) for part in "XYZW"]
    moves = pixels[..., vector]
    pixels[..., vector] = -np.roll(moves, 2, axis=2) if is_backwards else moves
    spec = oiio.ImageSpec(image.nativespec())
    out = oiio.ImageOutput.create(str(path))
    if not (out.open(str(path), spec) and out.write_image(pixels) and out.close()):
        sys.exit(out.geterror())


def make_sequence() -> tuple[list[str], str, str]:
    """The courtyard's 19 channels at 640x360, played to and fro."""
    camera = json.loads((DATA / "courtyard/camera.json").read_text())
    places = {entry["frame"]: entry for entry in camera["frames"]}
    period = [*range(1, RENDERED_FRAMES + 1), *range(RENDERED_FRAMES - 1, 1, -1)]
    for index, number in enumerate(period):
        copy_frame(number, index >= RENDERED_FRAMES or index == 0, WORK / f"in.{index:04}.exr")
    for index in range(len(period), EXR_FRAMES):
        (WORK / f"in.{index:04}.exr").symlink_to(f"in.{index % len(period):04}.exr")
    camera["frames"] = [places[period[index % len(period)]] | {"frame": index} for index in range(EXR_FRAMES)]
    (WORK / "camera.json").write_text(json.dumps(camera))
    return ["in.####.exr", "--camera", "camera.json"], "out/f.####.exr", "id:1,2"


def megabytes(pattern: str) -> float:
    return sum(path.stat().st_size for path in WORK.glob(pattern)) / 1e6


def longest_chain(analyses: list[float], carry: float, pieces: list[float]) -> float:
    """The first piece waits for nothing, and the first analysis writes its checkpoint itself."""
    ready = [0.0, analyses[0]]
    for analysis in analyses[1:]:
        ready.append(max(ready[-1], analysis) + carry / (len(analyses) - 1))
    return max(start + piece for start, piece in zip(ready, pieces, strict=True))


def measure(kind: str, style: str, source: list[str], output: str, matte: str) -> None:
    job = ["run", *source, "-s", style, "--device", "cpu", "--overwrite", "-o", output]
    if style != "painterly":
        job += ["--matte", matte]
    whole = timed(DAUB, *job, "--hashes", "whole.hashes")
    frames = len((WORK / "whole.hashes").read_text().splitlines())
    shutil.rmtree(WORK / "out", ignore_errors=True)
    timed(DAUB, "farm", "--shards", PIECES, "--dir", "plan", "--", *job, "--hashes", "farm.hashes")
    task = ("bash", "plan/task.sh")
    analyses = [timed(*task, "analyse", number) for number in range(1, PIECES)]
    analysed = megabytes("plan/state/*.analysis")
    if len(list(WORK.glob("plan/state/*.state"))) != 1:
        sys.exit("the clip has a cut, which would shorten the chain")
    carry = timed(*task, "carry", 2)
    if list(WORK.glob("plan/state/*.analysis")):
        sys.exit("an analysis could not be carried")
    pieces = [timed(*task, "piece", number) for number in range(1, PIECES + 1)]
    join = timed(*task, "join")
    daub("compare", WORK / "whole.hashes", WORK / "farm.hashes")
    chain = longest_chain(analyses, carry, pieces) + join
    carried = frames * (PIECES - 2) / PIECES
    print(
        f"{kind} {style}, {frames} frames: whole run {whole:.1f} s, chain {chain:.1f} s, ratio {whole / chain:.1f}\n"
        f"  analysis {max(analyses):.2f} s (all {sum(analyses):.0f}), carry {carry:.2f} s,"
        f" piece {max(pieces):.2f} s (all {sum(pieces):.0f}), join {join:.2f} s; the hashes are equal\n"
        f"  a frame: {1000 * carry / carried:.1f} ms to carry, {analysed / carried:.2f} MB of analysis;"
        f" a checkpoint: {megabytes('plan/state/*.state') / (PIECES - 1):.1f} MB",
        flush=True,
    )
    shutil.rmtree(WORK / "plan")


INPUTS = {"h264": make_video, "exr": make_sequence}
for kind in [word for word in sys.argv[3:] if word in INPUTS] or list(INPUTS):
    source, output, matte = INPUTS[kind]()
    for style in [word for word in sys.argv[3:] if word not in INPUTS] or ["painterly", "shadow-move"]:
        measure(kind, style, source, output, matte)
