#!/usr/bin/env python3
"""Writes solid.obj, solid.mtl and magic_square.png: the solid, sphere and magic square of Dürer's Melencolia I (1514).

usage: make_solid.py FONT.ttf      Needs numpy and Pillow. The results are committed, so a build does not run this.
"""
import itertools
import math
import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

HERE = Path(__file__).resolve().parent
MAGIC_SQUARE = [[16, 3, 2, 13], [5, 10, 11, 8], [9, 6, 7, 12], [4, 15, 14, 1]]
MATERIALS = """\
newmtl stone
Kd 0.88 0.85 0.79
Ks 0.35 0.35 0.35
Ns 60

newmtl brass
Kd 0.85 0.60 0.26
Ks 0.95 0.85 0.62
Ns 90

newmtl slate
Kd 0.27 0.30 0.36
Ks 0.2 0.2 0.2
Ns 30

newmtl square
Kd 1 1 1
Ks 0.2 0.2 0.2
Ns 30
map_Kd magic_square.png
"""


def unit(v):
    return np.asarray(v, float) / np.linalg.norm(v)


class Obj:
    def __init__(self):
        self.tables = {"v": {}, "vt": {}, "vn": {}}
        self.statements = []

    def index(self, kind, values):
        text = " ".join(f"{round(x, 4) + 0:g}" for x in values)
        return self.tables[kind].setdefault(text, len(self.tables[kind]) + 1)

    def begin(self, name, material):
        self.statements += [f"o {name}", f"usemtl {material}"]

    def face(self, points, normals, uvs=None):
        corners = (f"{self.index('v', p)}/{self.index('vt', uvs[i]) if uvs else ''}/{self.index('vn', n)}"
                   for i, (p, n) in enumerate(zip(points, normals)))
        self.statements.append("f " + " ".join(dict.fromkeys(corners)))

    def text(self):
        tables = [f"{kind} {entry}" for kind, table in self.tables.items() for entry in table]
        return "\n".join(["# Written by make_solid.py", "mtllib solid.mtl", *tables, *self.statements, ""])


def add_bevelled(obj, planes, bevel, place):
    """The convex solid n.p <= d for each (n, d), with chamfers whose normals blend between the faces that they join."""
    inner = [(n, d - bevel) for n, d in planes]
    corners = {}
    for trio in itertools.combinations(range(len(planes)), 3):
        normals = np.array([inner[i][0] for i in trio])
        if abs(np.linalg.det(normals)) > 1e-6:
            p = np.linalg.solve(normals, [inner[i][1] for i in trio])
            if all(n @ p <= d + 1e-9 for n, d in inner):
                corners[trio] = p
    facets = [[(trio, i) for trio in corners if i in trio] for i in range(len(planes))]
    facets += [[(trio, i) for trio in corners if set(pair) <= set(trio) for i in pair]
               for pair in itertools.combinations(range(len(planes)), 2)]
    facets += [[(trio, i) for i in trio] for trio in corners]
    for facet in filter(None, facets):
        ring = [(corners[trio] + bevel * planes[i][0], planes[i][0]) for trio, i in facet]
        centre, outward = np.mean([p for p, _ in ring], axis=0), unit(sum(n for _, n in ring))
        across = unit(ring[0][0] - centre)
        ring.sort(key=lambda c: math.atan2((c[0] - centre) @ np.cross(outward, across), (c[0] - centre) @ across))
        obj.face([p + place for p, _ in ring], [n for _, n in ring])


def solid_planes(turn):
    """A rhombohedron with 72 degree faces, stood on its long diagonal and cut so that its corners lie on one sphere."""
    rise = math.sqrt((2 * math.cos(math.radians(72)) + 1) / 3)
    spread = math.sqrt(1 - rise**2)
    edges = [1.5 * np.array([spread * math.cos(a), rise, spread * math.sin(a)]) for a in (turn + k * math.tau / 3 for k in range(3))]
    apex = sum(edges) / 2
    planes = []
    for a, b in itertools.combinations(edges, 2):
        n = unit(np.cross(a, b))
        planes += [(n, abs(n @ apex)), (-n, abs(n @ apex))]
    cut = apex[1] - 1.5 * rise * (3 * rise**2 - 1)
    return planes + [(np.array([0.0, s, 0.0]), cut) for s in (1, -1)], cut


def add_sphere(obj, centre, radius, rings=24, segments=48):
    def direction(i, j):
        polar, around = math.pi * i / rings, math.tau * j / segments
        return np.array([math.sin(polar) * math.cos(around), math.cos(polar), math.sin(polar) * math.sin(around)])
    for i, j in itertools.product(range(rings), range(segments)):
        normals = [direction(i, j), direction(i, j + 1), direction(i + 1, j + 1), direction(i + 1, j)]
        obj.face([centre + radius * n for n in normals], normals)


def draw_magic_square(font_path, cell=128):
    image = Image.new("RGB", (8 * cell, 8 * cell))
    draw, font = ImageDraw.Draw(image), ImageFont.truetype(font_path, cell * 3 // 4)
    for row, column in itertools.product(range(4), repeat=2):
        x, y = 2 * cell * column, 2 * cell * row
        fill = (92, 101, 119) if (row + column) % 2 else (79, 87, 104)
        draw.rectangle([x, y, x + 2 * cell, y + 2 * cell], fill=fill, outline=(58, 64, 78), width=3)
        draw.text((x + cell, y + cell), str(MAGIC_SQUARE[row][column]), font=font, fill=(226, 190, 130), anchor="mm")
    image.resize((4 * cell, 4 * cell), Image.LANCZOS).quantize(64).save(HERE / "magic_square.png", optimize=True)


def main():
    obj = Obj()
    obj.begin("plinth", "slate")
    box = [(s * np.eye(3)[axis], half) for axis, half in enumerate((1.6, 0.09, 1.6)) for s in (1, -1)]
    add_bevelled(obj, box, 0.025, np.array([0, -0.1, 0]))
    obj.begin("square", "square")
    obj.face([(-1.48, 0, 1.48), (1.48, 0, 1.48), (1.48, 0, -1.48), (-1.48, 0, -1.48)], [(0, 1, 0)] * 4, [(0, 0), (1, 0), (1, 1), (0, 1)])
    obj.begin("solid", "stone")
    planes, half_height = solid_planes(turn=0.35)
    add_bevelled(obj, planes, 0.02, np.array([-0.3, half_height, -0.3]))
    obj.begin("sphere", "brass")
    add_sphere(obj, np.array([1.0, 0.36, 0.35]), 0.36)
    (HERE / "solid.obj").write_text(obj.text())
    (HERE / "solid.mtl").write_text(MATERIALS)
    draw_magic_square(sys.argv[1])


if __name__ == "__main__":
    main()
