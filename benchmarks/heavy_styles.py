"""Times the heavy styles against release 0.1.0, in turns. It judges nothing, so CI does not run it.

python3 benchmarks/heavy_styles.py DAUB RELEASED_DAUB [STYLE]...

`scripts/build-release` builds the release. ROUNDS sets the number of runs of each (5).
"""

import json
import os
import statistics
import subprocess
import sys

USUAL_STYLES = ["painterly", "fur", "relight", "brushed-metal", "cloak", "cinematic", "toon", "flow", "shadow-move"]


def bench(daub: str, style: str) -> tuple[float, float]:
    """Milliseconds a frame, and the peak memory in megabytes."""
    process = subprocess.Popen([daub, "bench", style, "--device", "cpu", "--json"], stdout=subprocess.PIPE)
    said = process.stdout.read() if process.stdout else b""
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{daub} cannot time {style}")
    return json.loads(said)["styles"][0]["ms_per_frame"], usage.ru_maxrss * 1024 / 1e6


def main() -> None:
    daub, released, *styles = sys.argv[1:]
    print(f"{'':16}{'0.1.0, ms':>10}{'now':>8}{'ratio':>7}{'0.1.0, MB':>11}{'now':>6}")
    for style in styles or USUAL_STYLES:
        rounds = [(*bench(released, style), *bench(daub, style)) for _ in range(int(os.environ.get("ROUNDS", "5")))]
        old_ms, old_mb, ms, mb = (statistics.median(column) for column in zip(*rounds, strict=True))
        print(f"{style:16}{old_ms:10.1f}{ms:8.1f}{old_ms / ms:7.2f}{old_mb:11.0f}{mb:6.0f}", flush=True)


if __name__ == "__main__":
    main()
