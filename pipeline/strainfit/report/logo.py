"""The laboratory's logo, which a run copies into its results folder."""

import io
from pathlib import Path

from PIL import Image, ImageOps

from strainfit.core.errors import InputError

_MAX_SIZE = (900, 300)  # pixels: sharp in print at the size at which it is shown


def logo_png(path: Path) -> bytes:
    """The logo as a PNG of modest size, whatever its own size and colour model."""
    try:
        with Image.open(path, formats=("PNG", "JPEG")) as opened:
            image = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        remedy = "Set `logo` under `report` in the config to a PNG or JPEG file, or remove the key."
        raise InputError("The logo cannot be read as an image.", remedy, path) from error
    image.thumbnail(_MAX_SIZE)
    content = io.BytesIO()
    image.save(content, "PNG", icc_profile=None)
    return content.getvalue()
