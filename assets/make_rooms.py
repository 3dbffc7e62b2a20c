#!/usr/bin/env python3
"""Writes torus.obj and box.obj beside itself. Their walls are single quads, which the lighting must subdivide."""
from math import cos, pi, sin, tau
from pathlib import Path


class Obj:
    def __init__(self):
        self.lines, self.count = ["# Written by make_rooms.py", "mtllib rooms.mtl"], 0

    def add(self, name, material, points, faces, smooth=False):
        self.lines += [f"o {name}", f"usemtl {material}", "s 1" if smooth else "s off"]
        self.lines += ["v " + " ".join(f"{round(x, 4) + 0:g}" for x in point) for point in points]
        self.lines += ["f " + " ".join(str(self.count + i + 1) for i in face) for face in faces]
        self.count += len(points)

    def quad(self, name, material, corner, across, upward):
        steps = ((0, 0), (1, 0), (1, 1), (0, 1))
        self.add(name, material, [[c + s * a + t * u for c, a, u in zip(corner, across, upward)] for s, t in steps], [range(4)])

    def ball(self, name, material, x, z, radius, rings=20, turns=40):
        heights = [(radius * sin(pi * i / rings), radius * (1 + cos(pi * i / rings)) + 0.001) for i in range(1, rings)]
        points = [(x + r * sin(tau * j / turns), y, z + r * cos(tau * j / turns)) for r, y in heights for j in range(turns)]
        top, bottom = len(points), len(points) + 1
        at = lambda i, j: top if i < 0 else bottom if i == rings - 1 else i * turns + j % turns
        faces = [dict.fromkeys((at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)))
                 for i in range(-1, rings - 1) for j in range(turns)]
        self.add(name, material, points + [(x, 2 * radius + 0.001, z), (x, 0.001, z)], faces, True)

    def save(self, name):
        Path(__file__).with_name(name).write_text("\n".join(self.lines) + "\n")


def torus_in_a_room(turns=64, sides=24, major=0.5, minor=0.19, tilt=0.55):
    obj = Obj()
    obj.quad("Floor", "white", (-1.2, 0, 1.2), (2.4, 0, 0), (0, 0, -2.4))
    obj.quad("Left wall", "blue", (-1.2, 0, 1.2), (0, 0, -2.4), (0, 1.3, 0))
    obj.quad("Back wall", "red", (-1.2, 0, -1.2), (2.4, 0, 0), (0, 1.3, 0))

    def point(i, j):
        reach = major + minor * cos(tau * j / sides)
        x, y, z = reach * sin(tau * i / turns), minor * sin(tau * j / sides), reach * cos(tau * i / turns)
        return x - 0.15, y * cos(tilt) - z * sin(tilt) + major * sin(tilt) + minor, y * sin(tilt) + z * cos(tilt) - 0.15
    at = lambda i, j: i % turns * sides + j % sides
    grid = [(i, j) for i in range(turns) for j in range(sides)]
    obj.add("Torus", "amber", [point(i, j) for i, j in grid],
            [(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)) for i, j in grid], True)
    obj.save("torus.obj")


def coloured_box():
    obj = Obj()
    obj.quad("Floor", "white", (-1, 0, 1), (2, 0, 0), (0, 0, -2))
    square = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    rings = [(x, 1.7, z) for x, z in square] + [(0.28 * x, 1.7, 0.28 * z + 0.08) for x, z in square]
    obj.add("Ceiling", "white", rings, [(k, (k + 1) % 4, (k + 1) % 4 + 4, k + 4) for k in range(4)])
    obj.quad("Back wall", "white", (-1, 0, -1), (2, 0, 0), (0, 1.7, 0))
    obj.quad("Left wall", "red", (-1, 0, 1), (0, 0, -2), (0, 1.7, 0))
    obj.quad("Right wall", "green", (1, 0, -1), (0, 0, 2), (0, 1.7, 0))
    obj.quad("Lamp", "lamp", (-0.28, 1.7, -0.2), (0.56, 0, 0), (0, 0, 0.56))
    corners = [(-0.38 + 0.38 * sin(0.45 + pi * k / 2), y, -0.38 + 0.38 * cos(0.45 + pi * k / 2)) for y in (0, 1) for k in range(4)]
    obj.add("Block", "white", corners, [(k, (k + 1) % 4, (k + 1) % 4 + 4, k + 4) for k in range(4)] + [(4, 5, 6, 7)])
    obj.ball("Mirror ball", "mirror", 0.52, -0.42, 0.36)
    obj.ball("Glass ball", "glass", -0.3, 0.5, 0.28)
    obj.save("box.obj")


torus_in_a_room()
coloured_box()
