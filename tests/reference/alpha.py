"""Elements and effect layers, against the formulas of compositing."""

from typing import Any

import numpy as np
from checks import expect, expect_at_least, finish
from made import decoded, flat, holds, read, refused, run, scene, shell, steps, to_display, to_linear, write

FRAMES = range(1, 7)
ADDING = ("shadow-move", "shadow-move-classic", "bloom", "outline", "fur", "cloak", "brushed-metal")
REPAINTING = ("8bit", "cinematic", "flow", "noir", "oil-paint", "old-film", "painterly", "relight", "spotlight")
REPAINTING_TOO = ("time-of-day", "toon", "watercolor", "comic", "pencil", "gouache", "aquarelle", "pixel-art")
SCREENS = ("crt", "vhs")

for frame in FRAMES:
    color, matte = scene(frame)
    write(f"plate.{frame}.png", color, "uint8")
    write(f"plate.{frame}.exr", to_linear(color) * 1.5, "float")
    write(f"matte.{frame}.png", matte, "uint8")
    write(f"element.{frame}.exr", np.dstack([to_linear(color) * matte, matte]), "float")
    write(f"element.{frame}.png", np.dstack([color * matte, matte]), "uint8")
INSIDE = scene(6)[1][..., 0] == 1


def light_under_no_alpha() -> None:
    write("glow.exr", flat(0.5, 0.2, 0.1, 0))
    write("solid.exr", flat(0.5, 0.2, 0.1))
    holds("straight alpha tells that it hides such light", "glows" in run("glow.exr -s none -o o.png"))
    for style in ("bloom", "toon", "noir", "painterly", "cinematic"):
        run(f"glow.exr -s {style} -o a.exr")
        run(f"solid.exr -s {style} -o b.exr")
        expect(f"{style} on light under alpha 0", abs(read("a.exr")[..., :3] - read("b.exr")).max(), 1e-3)
        expect(f"{style} leaves that alpha", read("a.exr")[..., 3].max(), 0)


def dropped_alpha() -> None:
    for alpha in (0, 0.001, 0.6):
        write("thin.exr", flat(0.5, 0.2, 0.1, alpha))
        for output in ("o.jpg", "o.bmp", "o.png --pix-fmt rgb24", "o.mp4", "o.y4m", "o.exr --pix-fmt rgb24"):
            run(f"thin.exr -s none -o {output}")
            name = output.split()[0]
            found = decoded(name, flat(0))[..., :3] if name[2] in "my" else read(name)
            error = steps(to_display(found) if name == "o.exr" else found, np.array([188, 124, 89]) / 255)
            expect(f"alpha {alpha} dropped into {output}", error, 2 if name[2] in "my" else 1)


def screenshots() -> None:
    color, matte = scene(1)
    write("solid.png", color, "uint8")
    for name, alpha in (("holes", matte), ("zero", 0 * matte)):
        write("shot.png", np.dstack([color, alpha]), "uint8")
        for style in ("none", "bloom", "outline"):
            run(f"solid.png -s {style} -o a.png")
            run(f"shot.png -s {style} -o b.png")
            run(f"shot.png -s {style} -o c.bmp")
            error = max(steps(read("a.png"), read("b.png")[..., :3]), steps(read("a.png"), read("c.bmp")))
            expect(f"{style} on a screenshot with alpha {name}", error, 0)


def empty_surround() -> None:
    """A plain element must look as the same colour does when it fills the frame."""
    matte = scene(6)[1]
    color = np.broadcast_to((0.3, 0.2, 0.1), (180, 320, 3))
    write("box.exr", np.dstack([color * matte, matte]))
    write("full.exr", color)
    write("box.png", np.dstack([to_display(color) * matte, matte]), "uint8")
    write("full.png", to_display(color), "uint8")
    for style in ("noir", "watercolor", "oil-paint", "old-film", "8bit", "none --size 200x"):
        for kind in ("exr", "png"):
            run(f"box.{kind} -s {style} -o a.png --bit-depth 8")
            run(f"full.{kind} -s {style} -o b.png --bit-depth 8")
            element, full = read("a.png"), read("b.png")
            shown = element[..., 3] > 0.02
            expect(f"{style} on a {kind} element, to its rim", steps(element[shown][:, :3], full[shown]), 1)


def reaching_effects() -> None:
    reaches = {"shadow-move": 800, "outline": 100, "fur": 60, "painterly": 60, "toon": 100, "comic": 100}
    for style, least in reaches.items():
        for kind in ("exr", "png"):
            run(f"element.#.{kind} -s {style} --matte alpha -o o.#.{kind}")
            alpha = read(f"o.0006.{kind}")[..., 3]
            expect_at_least(f"pixels that {style} covers beside a {kind} element", (alpha[~INSIDE] > 0.3).sum(), least)
            expect(f"{style}'s alpha far from it", alpha[:, 280:].max(), 0)
    write("lamp.exr", np.dstack([np.repeat(INSIDE[..., None], 3, 2) * 0.9, INSIDE]))
    for style in ("bloom", "cinematic"):
        run(f"lamp.exr -s {style} -o o.exr")
        beside = read("o.exr")[90, 203]
        expect_at_least(f"{style}'s light and alpha beside an element", beside.min(), 1e-3)
        expect(f"{style}'s light far from it", read("o.exr")[:, :20].max(), 1e-3)
    shell("for n in 1 2 3 4 5 6; do oiiotool element.$n.exr --trim -o cropped.$n.exr; done")
    run("cropped.#.exr -s shadow-move --matte alpha -o c.#.exr")
    run("element.#.exr -s shadow-move --matte alpha -o o.#.exr")
    expect("ink lost to a data window", abs(read("c.0006.exr").sum() / read("o.0006.exr").sum() - 1), 1e-5)


def over(layer: Any, below: Any) -> Any:
    alpha = layer[..., 3:]
    return layer[..., :3] * alpha + below * (1 - alpha)


def layers() -> None:
    for style in ADDING:
        words = f"-s {style} --matte matte.#.png --frames 6"
        for kind in ("png", "exr"):
            run(f"plate.#.{kind} {words} -o whole.{kind}")
            run(f"plate.#.{kind} {words} --effect-only -o layer.{kind}")
        layer, plate = read("layer.png"), read("plate.6.png")
        expect(f"{style}: a PNG layer over the input", steps(over(layer, plate), read("whole.png")), 1)
        if style != "bloom":  # whose glow covers all of this bright scene
            expect(f"{style}: its mean alpha", layer[..., 3].mean(), 0.2)
        expect_at_least(f"{style}: its largest alpha", layer[..., 3].max(), 0.2)
        layer = read("layer.exr")
        laid = layer[..., :3] + read("plate.6.exr") * (1 - layer[..., 3:])
        expect(f"{style}: an EXR layer over the input", abs(laid - read("whole.exr")).max(), 1e-5)
        for name, most in (("layer.mkv", 1), ("layer.mov", 2)):
            run(f"plate.#.png {words} --effect-only -o {name}")
            errors = abs(
                np.round(over(decoded(name, plate), plate).clip(0, 1) * 255) - np.round(read("whole.png") * 255)
            )
            expect(f"{style}: {name} over the input", errors.max(), most)
            # ProRes is lossy even at its finest.
            expect(f"{style}: the share of its samples that are over a step off", (errors > 1).mean(), 1e-3)
        run(f"element.#.exr {words} -o whole.exr")
        run(f"element.#.exr {words} --effect-only -o layer.exr")
        layer = read("layer.exr")
        laid = layer + read("element.6.exr") * (1 - layer[..., 3:])
        expect(f"{style}: a layer over an element", abs(laid - read("whole.exr")).max(), 1e-5)
    for style in REPAINTING + REPAINTING_TOO + SCREENS:
        refused(f"plate.6.png -s {style} --effect-only -o o.png", "has no such layer")
    for output in ("o.jpg", "o.mp4", "o.gif", "o.mov --codec prores --preset hq"):
        refused(f"plate.6.png -s bloom --effect-only -o {output}", "alpha")


def codecs() -> None:
    for kind in ("png", "exr"):
        for codec, name in (
            ("prores", "o.mov"),
            ("qtrle", "o.mov"),
            ("png", "o.mov"),
            ("ffv1", "o.mkv"),
            ("vp9", "o.webm"),
        ):
            run(f"element.#.{kind} -s none --frames 6 --codec {codec} -o {name}")
            reader = f"-c:v libvpx-vp9 -i {name}" if codec == "vp9" else f"-i {name}"
            alpha = np.frombuffer(shell(f"ffmpeg -v error {reader} -pix_fmt rgba -f rawvideo -"), np.uint8)[3::4]
            holds(f"{codec} keeps a {kind}'s alpha", np.array_equal(alpha.reshape(INSIDE.shape) > 127, INSIDE))


for check in (light_under_no_alpha, dropped_alpha, screenshots, empty_surround, reaching_effects, layers, codecs):
    check()
finish()
