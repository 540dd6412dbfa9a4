"""Times styles at 1080p against the released `painterly`, in turns. It judges nothing, so CI does not run it.

python3 benchmarks/style_speeds.py DAUB RELEASED_DAUB [STYLE]...

`scripts/build-release` builds the release.
"""

import statistics
import subprocess
import sys

ROUNDS = 5
USUAL_STYLES = ["comic", "pencil", "gouache", "aquarelle", "pixel-art", "crt", "vhs"]


def milliseconds(daub: str, style: str) -> float:
    words = subprocess.check_output([daub, "bench", style, "--device", "cpu"], text=True).split()
    return float(words[words.index("ms") - 1])


def main() -> None:
    daub, released, *styles = sys.argv[1:]
    yardsticks = []
    times: dict[str, list[float]] = {style: [] for style in styles or USUAL_STYLES}
    for _ in range(ROUNDS):
        yardsticks.append(milliseconds(released, "painterly"))
        for style, taken in times.items():
            taken.append(milliseconds(daub, style))
    yardstick = statistics.median(yardsticks)
    print(f"{'released painterly':20}{yardstick:7.1f} ms")
    for style, taken in times.items():
        print(f"{style:20}{statistics.median(taken):7.1f} ms{statistics.median(taken) / yardstick:7.2f}")


if __name__ == "__main__":
    main()
