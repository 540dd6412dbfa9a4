import os
import re
import threading

import daub
import numpy as np
import pytest


def test_the_version_is_the_programs(command):
    assert command("--version").split() == ["daub", daub.__version__]


def test_a_job_takes_the_commands_options(command, testdata):
    clip, seen = testdata / "courtyard.mp4", []
    styles = ["noir", {"style": "bloom", "strength": 0.5}]
    daub.run(clip, "a.y4m", styles, params={"rain": 0}, size=(64, 36), frames=range(5), seed=2, progress=seen.append)
    options = "-s noir -s bloom --strength .5 --set rain=0 --size 64x36 --frames 0-4 --seed 2"
    command("run", clip, "-o", "b.y4m", *options.split())
    assert daub.compare("a.y4m", "b.y4m").psnr == float("inf")
    assert seen[-1] == daub.Progress(5, 5, 1)
    with pytest.raises(daub.Error, match="`overwrite`") as raised:
        daub.run(clip, "a.y4m", "noir")
    assert raised.value.code == 4


def test_a_job_that_is_stopped_leaves_nothing(command, testdata):
    cancel = threading.Event()
    with pytest.raises(daub.Cancelled):
        daub.run(testdata / "courtyard.mp4", "a.mp4", "noir", fps=1000, cancel=cancel, progress=lambda _: cancel.set())
    with pytest.raises(ZeroDivisionError):
        daub.run(testdata / "courtyard.mp4", "a.mp4", "noir", fps=1000, progress=lambda now: 1 / (not now.frames_done))
    assert os.listdir() == []


def test_arrays_are_compared():
    grey = np.full((16, 16, 3), 100, np.uint8)
    verdict = daub.compare(grey, grey + 2)
    assert not verdict and "100% of the pixels" in verdict.reason
    assert verdict.psnr == pytest.approx(20 * np.log10(255 / 2))
    assert daub.compare(grey, grey + 2, max_diff=2 / 255)
    assert "sizes" in daub.compare(grey, grey[1:]).reason


@pytest.mark.parametrize("limit", ["max_diff", "max_relative", "max_share", "max_flip"])
def test_a_limit_of_zero_holds_beside_another(command, limit):
    grey = np.full((16, 16, 3), 100, np.uint8)
    daub.write_image("a.png", grey)
    daub.write_image("b.png", grey + 2)
    for same, other in ((grey, grey + 2), ("a.png", "b.png")):
        assert daub.compare(same, other, min_psnr=20)
        assert not daub.compare(same, other, min_psnr=20, **{limit: 0})
        assert daub.compare(same, same, min_psnr=20, **{limit: 0})


@pytest.mark.filterwarnings("error")
def test_numpy_scalars_are_taken_in_silence_and_a_matte_of_ones_is_not():
    grey = np.full((16, 16, 3), 100, np.uint8)
    wanted = daub.stylize(grey, "noir", params={"rain": 0.5})
    for kind in (np.float16, np.float32):
        assert np.array_equal(daub.stylize(grey, "noir", params={"rain": kind(0.5)}), wanted)
    with pytest.raises(daub.Notice, match="white is 255"):
        daub.stylize(grey, "spotlight", matte=np.eye(16, dtype=np.uint8))


def test_linear_light_is_shown_and_compared_as_the_command_does_it(command, testdata):
    command("run", testdata / "courtyard.exr", "-s", "none", "--size", "64x", "--bit-depth", "32", "-o", "a.exr")
    command("run", "a.exr", "-s", "none", "--bit-depth", "8", "-o", "a.png")
    light, shown = daub.read_image("a.exr"), daub.read_image("a.png")
    assert np.array_equal(daub.stylize(light, "none", linear=True, out=np.zeros_like(shown)), shown)
    wanted = pytest.approx(daub.compare("a.exr", "a.png").psnr)
    assert daub.compare("a.exr", shown).psnr == wanted and daub.compare(light, "a.png", linear=True).psnr == wanted


@pytest.mark.parametrize("dtype", ["uint8", "uint16", "float32"])
def test_the_fixture_writes_checks_and_renews_goldens(pytester, monkeypatch, dtype):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    test = "import numpy as np\ndef test_it(daub_golden): daub_golden(np.arange({}).reshape(4, 4, 4).astype('{}'))"

    def passes(numbers, *options):
        pytester.makepyfile(test_look=test.format(numbers, dtype))
        return pytester.runpytest("-p", "daub.pytest_plugin", "--assert=plain", *options).ret == 0

    assert not passes("64")
    assert passes("64", "--daub-update") and passes("64")
    assert [path.stem for path in (pytester.path / "goldens/test_look").iterdir()] == ["test_it"]
    assert not passes("1, 65")


@pytest.mark.filterwarnings("ignore::daub.Notice")
def test_the_manuals_examples_run(command, testdata):
    command("run", testdata / "courtyard.png", "-s", "none", "--size", "160x90", "-o", "still.png")
    os.symlink(testdata / "courtyard.mp4", "clip.mp4")
    names = {}
    exec("".join(re.findall(r"```python\n(.*?)```", (testdata.parent / "docs/python.md").read_text(), re.S)), names)
    assert names["out"].shape == (90, 160, 3) and not names["verdict"]
    assert os.path.getsize("out.mp4") > 0
