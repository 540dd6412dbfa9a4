"""Scores --protect auto against a HUD that is known to the pixel, and runs the manual's command for a trailer shot."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from checks import DATA, DAUB, WORK, expect, expect_at_least, finish

CLIP = DATA / "gameplay/openarena-1080p60.mp4"
MANUAL = Path(__file__).resolve().parents[2] / "docs/editing.md"
# The part of the clip that has no HUD of its own.
CLEAN_CROP = "720:404:0:440"
# The weights lie in the cache that this test replaces with its own.
WEIGHTS = Path(json.loads(subprocess.check_output([DAUB, "models", "--json"]))["models"][0]["path"])
os.environ["DAUB_MODELS"] = str(WEIGHTS.parent)
os.environ["DAUB_CACHE"] = str(WORK / "cache")


def score_hud(seed: int) -> None:
    tool = [sys.executable, "-B", str(DATA.parent / "tools/hud_score.py"), str(DAUB), str(CLIP), CLEAN_CROP, str(seed)]
    _, kept, _, spill = subprocess.check_output(tool, text=True).split()
    expect_at_least(f"the share of the HUD that is kept, seed {seed}", float(kept), 0.95)
    expect(f"the share of the scene that is taken for HUD, seed {seed}", float(spill), 0.01)


def run_example() -> None:
    example = re.findall(r"```sh\n(.*?)```", MANUAL.read_text(), re.S)[0].replace("\\\n", " ")
    (WORK / "match.mp4").symlink_to(CLIP)
    quicker = ["--quality", "low", "--preset", "ultrafast", "--track-size", "256", "--track-every", "32"]
    subprocess.run([str(DAUB), *shlex.split(example)[1:], *quicker], cwd=WORK, check=True)
    probe = ["ffprobe", "-v", "error", "-show_streams", "-of", "json", str(WORK / "short.mp4")]
    video, *sound = json.loads(subprocess.check_output(probe))["streams"]
    expect("pixels from 608x1080", abs(video["width"] - 608) + abs(video["height"] - 1080), 0)
    expect("frames from 60", abs(int(video["nb_frames"]) - 60), 0)
    expect_at_least("tracks of sound", len(sound), 2)
    expect("seconds between the ends of picture and sound", max(abs(float(one["duration"]) - 1) for one in sound), 0.03)


for seed in map(int, sys.argv[3:] or ["2"]):
    score_hud(seed)
run_example()
finish()
