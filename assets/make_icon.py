#!/usr/bin/env python3
"""Writes icon/: the solid of solid.obj, drawn by Durer itself, in each system's format.

usage: make_icon.py PATH_TO_DURER      Needs Pillow. The results are committed, so a build does not run this.
"""
import io
import subprocess
import sys
from pathlib import Path

from PIL import Image, ImageChops, ImageDraw

HERE = Path(__file__).resolve().parent
SIDE = 1024

drawn = subprocess.run([sys.argv[1], "--isolate=stone", "--light=40,140,0.85,0.5,0.16", "--light=80,10,0.22,0.09,0.02",
                        "--environment=0.26,0.13,0.04", "--no-background", "--resolution=2048,2048", "--output=-"],
                       check=True, capture_output=True).stdout
solid = Image.open(io.BytesIO(drawn))
solid = solid.crop(solid.getchannel("A").getbbox())
solid.thumbnail((640, 640), Image.LANCZOS)

shape = Image.new("L", (SIDE, SIDE))
ImageDraw.Draw(shape).rounded_rectangle((72, 72, SIDE - 72, SIDE - 72), 200, fill=255)
icon = Image.new("RGBA", (SIDE, SIDE), (36, 40, 49, 255))
icon.alpha_composite(solid, ((SIDE - solid.width) // 2, (SIDE - solid.height) // 2))
icon.putalpha(ImageChops.multiply(icon.getchannel("A"), shape))

(HERE / "icon").mkdir(exist_ok=True)
for side in (64, 192, 512):
    icon.resize((side, side), Image.LANCZOS).save(HERE / f"icon/{side}.png", optimize=True)
icon.save(HERE / "icon/durer.ico", sizes=[(side, side) for side in (16, 24, 32, 48, 64, 256)])
icon.save(HERE / "icon/durer.icns")
