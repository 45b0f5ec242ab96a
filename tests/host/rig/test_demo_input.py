# SPDX-License-Identifier: GPL-2.0-only
"""What `make demo IMAGE=` makes of a user's file, before anything boots."""

import io
import subprocess

import pytest
from PIL import Image

from rig import host
from rig.demo import users_picture


def encoded(picture, kind, **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def make_demo(*variables):
    return subprocess.run(["make", "demo", *variables], cwd=host.TOP, env=host.environment(),
                          capture_output=True, text=True, errors="replace")


GRADIENT = Image.radial_gradient("L")
BAD_FILES = {
    "empty": b"",
    "text": b"not a picture\n",
    "short-png": encoded(GRADIENT, "PNG")[:2000],
    "short-jpeg": encoded(GRADIENT, "JPEG")[:2000],
    "short-gif": encoded(GRADIENT, "GIF")[:2000],
    "short-tiff": encoded(GRADIENT, "TIFF")[:2000],
    "vast": b"P5 60000 60000 255\n",
}


@pytest.mark.parametrize("kind", BAD_FILES)
def test_a_bad_file_is_named(tmp_path, kind):
    (tmp_path / kind).write_bytes(BAD_FILES[kind])
    with pytest.raises(host.RigError, match=f"^cannot show {tmp_path / kind}: ."):
        users_picture(str(tmp_path / kind))


@pytest.mark.parametrize("name", [
    "my cat's \"best\" `day`; #1 & 100%.jpg", "-n.png", "US$5 $(1.png", "猫\\*.png",
    "~nobody-here/a",
])
def test_any_name_arrives_whole(name):
    done = make_demo(f"IMAGE={name}")
    assert done.returncode
    assert f"error: cannot show {name}: No such file or directory\n" in done.stderr


def test_a_scene_that_does_not_exist():
    assert "error: there is no scene 'flim'; choose from " in make_demo("SCENES=flim").stderr


@pytest.mark.parametrize("mode, colour, kind, grey", [
    ("1", 1, "PNG", 255), ("P", (90, 90, 90), "GIF", 90), ("CMYK", (0, 0, 0, 55), "TIFF", 200),
    ("I;16", 100 * 257, "PNG", 100), ("I", 100 * 257, "PPM", 100), ("RGBA", "#fff0", "PNG", 0),
    ("LA", (255, 51), "PNG", 51),
])
def test_greys_survive_and_clear_is_black(tmp_path, mode, colour, kind, grey):
    (tmp_path / "file").write_bytes(encoded(Image.new(mode, (3, 2), colour), kind))
    assert users_picture(str(tmp_path / "file")).getcolors() == [(6, (grey,) * 3)]


def test_a_phones_photograph_is_upright_and_smaller(tmp_path):
    lying = Image.new("L", (2000, 1000))
    lying.paste(255, (0, 0, 1000, 1000))
    exif = Image.Exif()
    exif[0x0112] = 6    # its left edge is the top
    (tmp_path / "file").write_bytes(encoded(lying, "JPEG", exif=exif))
    picture = users_picture(str(tmp_path / "file")).convert("L")
    assert picture.size == (480, 960)
    assert (picture.getpixel((240, 100)), picture.getpixel((240, 860))) == (255, 0)
