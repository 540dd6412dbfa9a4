"""Compares custom shaders with Mesa's llvmpipe: shaders.py DAUB DATA."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import numpy.typing as npt
import OpenImageIO as oiio
from mesa import Mesa

WIDTH, HEIGHT = 640, 360
ROOT = Path(__file__).resolve().parent.parent
COVER = "void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }"
PRELUDE = f"""const vec3 iResolution = vec3({WIDTH}, {HEIGHT}, 1);
const float iTime = 0.;
out vec4 color;
void mainImage(out vec4 color, in vec2 place);
void main() {{ mainImage(color, gl_FragCoord.xy); }}
"""


def by_daub(daub: str, shader: Path) -> npt.NDArray[np.float32]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "c.chain").write_text(f'filterChain\ncustom source dest -shader "{shader}"\nend\n')
        still = str(ROOT / "testdata/courtyard.png")
        options = ["-s", "c.chain", "--size", f"{WIDTH}x{HEIGHT}", "--device", "cpu", "-o", "out.png"]
        subprocess.run([os.path.abspath(daub), "run", still, *options], cwd=folder, check=True)
        return np.asarray(oiio.ImageBuf(f"{folder}/out.png").get_pixels(oiio.FLOAT)[..., :3] * 255, np.float32)


def main() -> int:
    mesa = Mesa(WIDTH, HEIGHT)
    status = 0
    for shader in (ROOT / "configs/examples/ray-march.glsl", ROOT / "testdata/shaders/language.glsl"):
        mesa.use(COVER, PRELUDE + shader.read_text())
        mesa.call("glDrawArrays", Mesa.TRIANGLES, 0, 3)
        steps = np.abs(by_daub(sys.argv[1], shader) - mesa.picture()[..., :3]).max(axis=2)
        close = float(np.mean(steps < 1.5))
        print(f"shaders: {shader.name}: {close:.3%} of pixels within one step of llvmpipe, at most {steps.max():.0f}")
        status |= close < 0.999
    return status


if __name__ == "__main__":
    sys.exit(main())
