#!/usr/bin/env python3
"""Writes skinned.glb (200,000 triangles on 100 joints) and nodes.glb (10,000 boxes that each move) into a folder."""
import json
import math
import struct
import sys
from pathlib import Path

TIMES = [key / 8 for key in range(33)]


class Glb:
    def __init__(self):
        self.data = bytearray()
        self.root = {"asset": {"version": "2.0"}, "accessors": [], "bufferViews": [], "nodes": [],
                     "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0.8, 0.45, 0.2, 1],
                                                             "metallicFactor": 0, "roughnessFactor": 0.4}}],
                     "animations": [{"channels": [], "samplers": []}]}
        self.times = self.add([(time,) for time in TIMES])

    def add(self, rows, code="f"):
        packed = b"".join(struct.pack(f"<{len(row)}{code}", *row) for row in rows)
        self.root["bufferViews"].append({"buffer": 0, "byteOffset": len(self.data), "byteLength": len(packed)})
        self.data += packed
        self.root["accessors"].append({
            "bufferView": len(self.root["accessors"]), "componentType": {"f": 5126, "I": 5125, "H": 5123}[code],
            "count": len(rows), "type": {1: "SCALAR", 3: "VEC3", 4: "VEC4", 16: "MAT4"}[len(rows[0])]})
        return len(self.root["accessors"]) - 1

    def set_mesh(self, attributes, indices):
        self.root["meshes"] = [{"primitives": [
            {"attributes": attributes, "indices": self.add([(index,) for index in indices], "I"), "material": 0}]}]

    def move(self, node, path, value_at):
        clip = self.root["animations"][0]
        clip["channels"].append({"sampler": len(clip["samplers"]), "target": {"node": node, "path": path}})
        clip["samplers"].append({"input": self.times, "output": self.add([value_at(time * math.pi / 2) for time in TIMES])})

    def write(self, path):
        text = json.dumps({**self.root, "buffers": [{"byteLength": len(self.data)}]}).encode()
        text += b" " * (-len(text) % 4)
        path.write_bytes(struct.pack("<4s3I4s", b"glTF", 2, 28 + len(text) + len(self.data), len(text), b"JSON") + text +
                         struct.pack("<I4s", len(self.data), b"BIN") + self.data)


def about_z(angle):
    return 0, 0, math.sin(angle / 2), math.cos(angle / 2)


def skinned(rings=500, around=200, joints=100):
    """A ribbed tube along x, each of whose vertices follows four joints."""
    glb = Glb()
    positions, normals, bones, weights = [], [], [], []
    for ring in range(rings + 1):
        x = ring / rings * (joints - 3)
        t = x % 1
        for step in range(around):
            normal = 0, math.cos(2 * math.pi * step / around), math.sin(2 * math.pi * step / around)
            radius = 20 + math.sin(x)
            positions.append((x + 1, normal[1] * radius, normal[2] * radius))
            normals.append(normal)
            bones.append([min(int(x) + k, joints - 1) for k in range(4)])
            weights.append([w / 6 for w in ((1 - t) ** 3, 4 - 6 * t * t + 3 * t ** 3, 1 + 3 * t * (1 + t - t * t), t ** 3)])
    indices = [(ring + up) * around + (step + on) % around for ring in range(rings) for step in range(around)
               for up, on in ((0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0))]
    glb.set_mesh({"POSITION": glb.add(positions), "NORMAL": glb.add(normals), "JOINTS_0": glb.add(bones, "H"),
                  "WEIGHTS_0": glb.add(weights)}, indices)
    for joint in range(joints):
        glb.root["nodes"].append({"translation": [min(joint, 1), 0, 0], "children": [joint + 1][:joints - 1 - joint]})
        glb.move(joint, "rotation", lambda phase: about_z(0.02 * math.sin(phase + joint / 10)))
    binds = [(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -joint, 0, 0, 1) for joint in range(joints)]
    glb.root["skins"] = [{"joints": list(range(joints)), "inverseBindMatrices": glb.add(binds)}]
    glb.root["nodes"].append({"mesh": 0, "skin": 0})
    return glb


def nodes(side=100):
    glb = Glb()
    corners = [[(corner >> axis & 1) * 0.7 - 0.35 for axis in range(3)] for corner in range(8)]
    faces = (0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)
    glb.set_mesh({"POSITION": glb.add(corners)}, [face[k] for face in faces for k in (0, 1, 2, 0, 2, 3)])
    for node in range(side * side):
        x, z = node % side, node // side
        glb.root["nodes"].append({"mesh": 0, "translation": [x, 0, z]})
        glb.move(node, "translation", lambda phase: (x, 3 * math.sin(phase + math.hypot(x, z) / 6), z))
        glb.move(node, "rotation", lambda phase: about_z(phase + node))
    return glb


if __name__ == "__main__":
    skinned().write(Path(sys.argv[1]) / "skinned.glb")
    nodes().write(Path(sys.argv[1]) / "nodes.glb")
