"""Checks optical flow and the smoke's reprojection on the courtyard and on real gameplay.

motion.py DAUB DATA_FOLDER
"""

import json
import subprocess
from pathlib import Path

import numpy as np
from checks import DATA, WORK, Pixels, channels, daub, expect, expect_at_least, finish

SHOT = DATA / "courtyard/courtyard.####.exr"
GAMEPLAY = DATA / "gameplay/openarena-1080p60.mp4"
LONE_PUFF = """filterChain
    texture white
    noise source white -low 1 -high 1
    shadowMoveClassic white dest -flow white -speed 0 -decay 0 -active 0-.05 -tint 0 -matte matte
    add dest dest -texture white -sourceMul -1
end"""


def stored(frame: int, names: str) -> Pixels:
    return channels(DATA / f"courtyard/courtyard.{frame:04}.exr", " ".join(f"ViewLayer.{n}" for n in names.split()))


def run(source: Path, style: object, *options: object) -> str:
    return daub("run", source, "-s", style, "-o", "null", "--device", "cpu", "--overwrite", *options)


def ffmpeg(*arguments: object) -> None:
    subprocess.run(["ffmpeg", "-v", "error", "-y", *map(str, arguments)], check=True)


def check_courtyard_flow() -> None:
    run(SHOT, "none", "--pass", "motion=flow", f"--dump=motion={WORK}/flow.####.exr")
    errors = []
    for frame in range(2, 17):
        miss = channels(WORK / f"flow.{frame:04}.exr", "")[..., :2] - stored(frame, "Vector.X Vector.Y") * [1, -1]
        errors.append(np.linalg.norm(miss, axis=-1)[stored(frame, "Depth.Z")[..., 0] < 1e9].mean())
    expect("courtyard, mean endpoint error in pixels", np.mean(errors), 1.0)


def check_gameplay_flow() -> None:
    """Frames 28 to 50 are the fastest turn. The row of awards is the part of the HUD that is opaque."""
    run(GAMEPLAY, "none", "--frames", "28-48x4", f"--dump=motion={WORK}/turn.####.exr")
    run(GAMEPLAY, "none", "--frames", "27-47x4,28-48x4", f"--dump=source={WORK}/seen.####.exr")
    y, x = np.indices((1080, 1920))
    left, still, speeds = [], [], []
    for frame in range(28, 49, 4):
        flow = channels(WORK / f"turn.{frame:04}.exr", "")[..., :2]
        before, now = (channels(WORK / f"seen.{number:04}.exr", "").mean(-1) for number in (frame - 1, frame))
        warped = before[
            np.rint(y + flow[..., 1]).astype(int).clip(0, 1079), np.rint(x + flow[..., 0]).astype(int).clip(0, 1919)
        ]
        scene = np.s_[450:950, 100:1100]
        left.append(np.abs(warped - now)[scene].mean() / np.abs(before - now)[scene].mean())
        speed = np.linalg.norm(flow, axis=-1)
        speeds.append(np.median(speed[scene]))
        awards = np.s_[130:230, 310:1590]
        still.append((speed[awards][now[awards] > 0.35] < 0.5).mean())
    expect(
        f"turns of up to {max(speeds):.0f} pixels, share of the frames' difference left by warping", np.mean(left), 0.6
    )
    expect_at_least("share of the HUD that moves under half a pixel", np.mean(still), 0.95)


def check_cuts() -> None:
    def cuts(clip: Path) -> set[int]:
        return set(
            json.loads(run(clip, "shadow-move-classic", "--size", "480x270", "--report", "-"))["inputs"][0]["cuts"]
        )

    expect("cuts found in unbroken gameplay", len(cuts(GAMEPLAY)), 0)
    # FFmpeg 7 forgets the rate at setpts, and would drop frames to make 25 a second.
    ffmpeg("-i", GAMEPLAY, "-vf", "select='lt(mod(n,60),5)',setpts=N/60/TB", "-r", 60, WORK / "cuts.y4m")
    expect("cuts missed or invented in spliced gameplay", len(cuts(WORK / "cuts.y4m") ^ {5, 10, 15}), 0)
    expect("cuts found at a muzzle flash in a fast turn", len(cuts(GAMEPLAY.parents[2] / "faults/flash.mp4")), 0)


def check_motion_matte() -> None:
    run(SHOT, "none", "--matte", "motion", "--frames", "1,8", f"--dump=matte={WORK}/moving.####.exr")
    expect("courtyard, share of the first frame taken to move", channels(WORK / "moving.0001.exr", "").mean(), 0)
    found, movers = (
        channels(WORK / "moving.0008.exr", "")[..., 0] > 0.5,
        np.isin(stored(8, "IndexOB.X")[..., 0], (1, 2, 4)),
    )
    expect_at_least(
        "courtyard, overlap of the motion matte and the movers", (found & movers).sum() / (found | movers).sum(), 0.8
    )


def check_smoke_stays() -> None:
    """The figure of frame 1 is left as smoke. The mask keeps its later self from hiding it."""
    track = json.loads((DATA / "courtyard/camera.json").read_text())
    figure = np.isin(stored(1, "IndexOB.X")[..., 0], (1, 2))
    for frame in range(1, 17):
        mask = (figure * (255 if frame == 1 else 0)).astype(np.uint8)
        (WORK / f"mask.{frame:04}.pgm").write_bytes(b"P5 640 360 255\n" + mask.tobytes())
    (WORK / "puff.chain").write_text(LONE_PUFF)
    run(SHOT, WORK / "puff.chain", "--matte", WORK / "mask.####.pgm", f"--dump=dest={WORK}/puff.####.exr")
    points = stored(1, "Position.X Position.Y Position.Z")[figure]
    focal = 320 / np.tan(np.radians(track["fov_x_degrees"]) / 2)
    y, x = np.indices((360, 640)) + 0.5
    misses = []
    for entry in track["frames"][1:]:
        camera = np.array(entry["camera_to_world"])
        view = (points - camera[:3, 3]) @ camera[:3, :3]
        place = (view[:, :2] / -view[:, 2:] * [focal, -focal]).mean(0) + [320, 180]
        smoke = channels(WORK / f"puff.{entry['frame']:04}.exr", "")[..., 0]
        misses.append(np.hypot(np.average(x, weights=smoke) - place[0], np.average(y, weights=smoke) - place[1]))
    expect("courtyard, pixels between smoke and where it was left", max(misses), 1.0)


check_courtyard_flow()
check_gameplay_flow()
check_cuts()
check_motion_matte()
check_smoke_stays()
finish()
