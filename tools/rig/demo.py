# SPDX-License-Identifier: GPL-2.0-only
"""`make demo`: plays the scenes, which write pictures of the glass to build/demo/."""

import argparse
import importlib
import os.path
import pkgutil
import shutil
from types import ModuleType

from PIL import Image, ImageOps

from . import host, scenes
from .host import BUILD, TOP, RigError, say
from .scenes import Show

OUTPUT = BUILD / "demo"
MANUAL_IMAGES = TOP / "Documentation/images"
LARGEST = (960, 960)    # well above the glass, and little for the guest to decode


def _all_scenes() -> dict[str, ModuleType]:
    found = {module.name: importlib.import_module(f"{scenes.__name__}.{module.name}")
             for module in pkgutil.iter_modules(scenes.__path__) if module.name[0] != "_"}
    return dict(sorted(found.items(), key=lambda item: int(getattr(item[1], "ORDER", 50))))


def users_picture(name: str) -> Image.Image:
    """The picture, upright and on black."""
    try:
        with Image.open(os.path.expanduser(name)) as file:
            picture = ImageOps.exif_transpose(file)
            if picture.mode.startswith("I"):
                # Pillow clips 16-bit grey where it should scale it.
                picture = picture.convert("I").point(lambda level: level * (1 / 257))
            picture = picture.convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        reason = getattr(error, "strerror", None) or error
        raise RigError(f"cannot show {name}: {reason}") from None
    picture.thumbnail(LARGEST)
    return Image.alpha_composite(Image.new("RGBA", picture.size, "black"), picture).convert("RGB")


def demo() -> None:
    """Play the scenes named on the command line, or else the usual ones."""
    available = _all_scenes()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--image", help="show this picture, and by default nothing else")
    parser.add_argument("--manual", action="store_true",
                        help="play every scene, and renew the pictures that the manual has")
    parser.add_argument("scenes", nargs="*", help=", ".join(available))
    options = parser.parse_args()
    if unknown := set(options.scenes) - set(available):
        raise RigError(f"there is no scene '{min(unknown)}'; choose from {', '.join(available)}")

    show = Show(OUTPUT, users_picture(options.image) if options.image else None)
    usual = [name for name, scene in available.items()
             if options.manual or getattr(scene, "IN_DEMO", True)]
    for name in options.scenes or (["photo"] if options.image else usual):
        say(str(available[name].__doc__).splitlines()[0].rstrip("."))
        available[name].play(show)
    if options.manual:
        for path in show.written:
            if (MANUAL_IMAGES / path.name).exists():
                shutil.copy(path, MANUAL_IMAGES)
    say(f"The pictures are in {OUTPUT.relative_to(TOP)}/")


if __name__ == "__main__":
    host.main(demo)
