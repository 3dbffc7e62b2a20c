"""Writes a .splat file like a capture: flat, overlapping splats of many sizes on a ball and on the ground around it."""
import math
import random
import struct
import sys

COUNT = 500_000

random.seed(1)
with open(sys.argv[1], "wb") as file:
    for index in range(COUNT):
        if index % 2:
            normal = [random.gauss(0, 1) for _ in range(3)]
            length = math.hypot(*normal)
            normal = [value / length for value in normal]
            centre = [value * random.gauss(0.6, 0.003) for value in normal]
        else:
            normal = [0, -1, 0]
            centre = [random.uniform(-1.2, 1.2), random.gauss(0.6, 0.003), random.uniform(-1.2, 1.2)]
        sizes = [random.lognormvariate(-5.6, 0.6), random.lognormvariate(-5.6, 0.6), 0.0005]
        turn = [1 + normal[2], -normal[1], normal[0], 0]  # This turns z to the normal.
        length = math.hypot(*turn)
        colour = [round(128 + 100 * math.sin(9 * value) + random.uniform(-20, 20)) for value in centre]
        file.write(struct.pack("<6f8B", *centre, *sizes, *colour, random.randrange(40, 256),
                               *(round(128 + 127 * value / length) for value in turn)))
