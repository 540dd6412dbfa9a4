"""Checks that the drawn and painted styles ride a pan, and that noise in a still does not make them flicker."""

import subprocess
import sys

from checks import DATA, DAUB, expect, expect_at_least, finish

TOOL = DATA.parent / "tools/steadiness.py"
MOST_SLIDE = {"comic": 2, "pencil": 2, "aquarelle": 2, "gouache": 1.5, "pixel-art": 2, "watercolor --set follow=1": 3}
MOST_FLICKER = 0.8
# A style that did nothing would be steady too.
LEAST_CHANGE = 10

for picture in sys.argv[3:] or ["godot_platformer.webp"]:
    for style, most_slide in MOST_SLIDE.items():
        command = [sys.executable, "-B", str(TOOL), str(DAUB), str(DATA / "public/gameplay" / picture), *style.split()]
        _, slide, _, flicker, _, change = subprocess.check_output(command, text=True).split()
        expect(f"{style} on {picture}: slide", float(slide), most_slide)
        expect_at_least(f"{style} on {picture}: change", float(change), LEAST_CHANGE)
        # The classic style only follows; it does not filter the source's noise.
        if "follow" not in style:
            expect(f"{style} on {picture}: flicker", float(flicker), MOST_FLICKER)
finish()
