"""Prints what cudasim's model of an RTX 3060 says of a steady frame. It judges nothing, so CI does not run it.

python3 benchmarks/gpu_model.py DAUB SHARED [--size WxH] [--keep FOLDER] [JOB]...

A job is a style or one of the names in `jobs`. Each takes from 15 seconds to several minutes.
"""

import argparse
import json
import math
import os
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parent.parent
USUAL_JOBS = (
    "noir bloom watercolor oil-paint toon painterly shadow-move ray-march comic pencil gouache aquarelle pixel-art crt "
    "vhs tracker"
).split()
FEW_THREADS = 256


@dataclass
class Job:
    words: list[str]
    footage: str
    frames: list[str] = field(default_factory=lambda: ["--frames=-3:-1"])


def jobs(name: str, data: Path, scratch: Path) -> Job:
    gameplay = str(data / "gameplay/openarena-1080p60.mp4")
    courtyard = str(data / "courtyard/courtyard.%04d.exr")
    run = ["run", "-o", "null", "--frames", "0-3", "-s"]
    on_passes = ["run", "-o", "null", "--frames", "1-4", "--matte", "depth:0-8", "-s"]
    if name == "tracker":
        # The whole run: a prompted frame, and one that follows it.
        clip = str(scratch / "two.mkv")
        subprocess.check_call(["ffmpeg", "-v", "error", "-ss", "2", "-i", gameplay, "-an", "-frames:v", "2", clip])
        return Job(["matte", "--matte", "box:631,371,226,421", "-o", str(scratch / "matte.%d.png")], clip, [])
    if name == "ray-march":
        chain = scratch / "ray-march.chain"
        chain.write_text(f'filterChain\ncustom source dest -shader "{PROJECT}/configs/examples/ray-march.glsl"\nend\n')
        return Job([*run, str(chain), "--size", "320x180"], gameplay)
    if name in ("shadow-move", "shadow-move-classic", "spotlight"):
        return Job([*run, name, "--matte", str(data / "mattes/gameplay/m.0120.png")], gameplay)
    if name == "shadow-move-guessed":
        return Job([*run, "shadow-move"], gameplay)
    if name == "shadow-move-passes":
        return Job([*on_passes, "shadow-move", "--camera", str(data / "courtyard/camera.json")], courtyard)
    if name == "painterly-scene":
        return Job([*on_passes, "painterly", "--scene", str(data / "courtyard/courtyard.glb")], courtyard)
    if name in ("fur", "brushed-metal", "cloak", "relight"):
        return Job([*on_passes, name], courtyard)
    return Job([*run, name], gameplay)


def empty_cache(daub: Path, scratch: Path) -> dict[str, str]:
    """A cached track would not be made again. The weights stay where they are."""
    weights = json.loads(subprocess.check_output([daub, "models", "--json"]))["models"][0]["path"]
    return {"DAUB_CACHE": str(scratch / "cache"), "DAUB_MODELS": str(Path(weights).parent.parent) if weights else ""}


def cost(simulator: Path, profile: Path, frames: list[str]) -> Any:
    return json.loads(subprocess.check_output([simulator / "cost", profile, "--json", *frames]))


def slowest_small_launch(simulator: Path, profile: Path, scratch: Path) -> str:
    """Of any frame, the first included. Each launch gets a name of its own, so that the model does not add them up."""
    records = [json.loads(line) for line in profile.read_text().splitlines()]
    small = [
        {**record, "name": f"{record['name'].removeprefix('daub_')} {index}"}
        for index, record in enumerate(records)
        if record["kind"] == "kernel" and math.prod(record["grid"] + record["block"]) < FEW_THREADS
    ]
    if not small:
        return "none"
    (scratch / "small").write_text("".join(json.dumps(record) + "\n" for record in small))
    slowest = cost(simulator, scratch / "small", [])["kernels"][0]
    return f"{slowest['name'].split()[0]} {slowest['total_ms']:.3f}"


def measure(name: str, options: argparse.Namespace, scratch: Path) -> str:
    simulator = options.shared / "cudasim"
    job = jobs(name, options.shared / "data", scratch)
    profile = (options.keep or scratch) / f"{name}.jsonl"
    size = [] if name in ("ray-march", "tracker") else ["--size", options.size]
    subprocess.run(
        [simulator / "run", options.daub, job.words[0], job.footage, *job.words[1:], *size, "--device", "cuda"],
        env={**os.environ, **empty_cache(options.daub, scratch), "CUDASIM_PROFILE": str(profile)},
        check=True,
    )
    frame = cost(simulator, profile, job.frames)
    largest = ", ".join(f"{row['name'].removeprefix('daub_')} {row['total_ms']:.2f}" for row in frame["kernels"][:3])
    small = slowest_small_launch(simulator, profile, scratch)
    return f"{name:22}{frame['launches']:6.0f}{frame['total_ms']:8.2f}  {largest}; slowest small launch: {small}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("daub", type=Path)
    parser.add_argument("shared", type=Path)
    parser.add_argument("jobs", nargs="*", default=USUAL_JOBS)
    parser.add_argument("--size", default="1920x1080")
    parser.add_argument("--keep", type=Path, help="a folder for the profiles")
    options = parser.parse_intermixed_args()
    print(f"{'Modelled, not timed':20}Launches      ms  Largest", flush=True)
    for name in options.jobs:
        with tempfile.TemporaryDirectory() as scratch:
            print(measure(name, options, Path(scratch)), flush=True)


if __name__ == "__main__":
    main()
