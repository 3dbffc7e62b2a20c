"""Path-traces one clay model with durer and with Cycles, and compares their efficiency. Blender runs this script.

Efficiency is one over seconds times squared error. Each renderer's error is against its own long run, which starts with
the same samples; the figure is corrected for that. Seconds are those between the two runs, so loading does not count.
"""
import argparse
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import bpy
import numpy
from mathutils import Matrix, Vector

WIDTH, HEIGHT = 320, 180
FEW_SAMPLES, MANY_SAMPLES = 16, 256
BOUNCES = 8
ALBEDO = 0.8
MOST_DIFFERENCE = 0.05
# Durer has +Y up and the middle of the sky toward -Z; Blender has +Z and +X.
TO_BLENDER = Matrix(((0, 0, -1), (-1, 0, 0), (0, 1, 0)))


def write_clay(model, folder):
    srgb = 1.055 * ALBEDO ** (1 / 2.4) - 0.055  # as Durer reads Kd
    (folder / "clay.mtl").write_text(f"newmtl clay\nKd {srgb} {srgb} {srgb}\nKs 0 0 0\nillum 1\n")
    with open(model, "rb") as source, open(folder / "clay.obj", "wb") as clay:
        clay.write(b"mtllib clay.mtl\nusemtl clay\n")
        clay.writelines(line for line in source if line.startswith((b"v", b"f ", b"s ")))
    return folder / "clay.obj"


def read_picture(path):
    image = bpy.data.images.load(str(path))
    return numpy.array(image.pixels[:]).reshape(-1, 4)[:, :3]


def durer_renderer(options, clay, folder):
    def render(samples):
        path = folder / f"durer_{samples}.hdr"
        subprocess.run([options.durer, clay, "--mode=pathtrace", "--denoise=false", "--no-lights",
                        f"--environment={options.sky}", f"--bounces={BOUNCES}", f"--samples={samples}",
                        f"--resolution={WIDTH},{HEIGHT}", "--background-color=0,0,0", f"--output={path}",
                        f"--camera-position={options.eye}", f"--camera-focal-point={options.focus}",
                        f"--camera-view-angle={options.angle}"], check=True, stderr=subprocess.DEVNULL)
        return path
    return render


def cycles_renderer(options, clay, folder):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.wm.obj_import(filepath=str(clay))
    scene = bpy.context.scene
    material = bpy.data.materials.new("matt")
    material.use_nodes = True
    matt = material.node_tree.nodes.new("ShaderNodeBsdfDiffuse")
    matt.inputs["Color"].default_value = (ALBEDO, ALBEDO, ALBEDO, 1)
    material.node_tree.links.new(matt.outputs[0], material.node_tree.nodes["Material Output"].inputs[0])
    for part in scene.objects:
        part.matrix_world = TO_BLENDER.to_4x4()
        part.data.materials.clear()
        part.data.materials.append(material)

    scene.world = bpy.data.worlds.new("sky")
    scene.world.use_nodes = True
    sky = scene.world.node_tree.nodes.new("ShaderNodeTexEnvironment")
    sky.image = bpy.data.images.load(str(Path(options.sky).resolve()))
    scene.world.node_tree.links.new(sky.outputs[0], scene.world.node_tree.nodes["Background"].inputs[0])

    eye, focus = (TO_BLENDER @ Vector(map(float, point.split(","))) for point in (options.eye, options.focus))
    scene.camera = bpy.data.objects.new("eye", bpy.data.cameras.new("eye"))
    scene.collection.objects.link(scene.camera)
    scene.camera.location = eye
    scene.camera.rotation_euler = (focus - eye).to_track_quat("-Z", "Y").to_euler()
    scene.camera.data.sensor_fit = "VERTICAL"
    scene.camera.data.angle_y = math.radians(options.angle)
    scene.camera.data.clip_end = 1e7

    scene.render.engine = "CYCLES"
    scene.render.resolution_x, scene.render.resolution_y = WIDTH, HEIGHT
    scene.render.film_transparent = True
    scene.render.image_settings.file_format = "OPEN_EXR"
    scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False
    scene.cycles.max_bounces = scene.cycles.diffuse_bounces = BOUNCES
    scene.cycles.sample_clamp_indirect = 0
    scene.cycles.pixel_filter_type = "BOX"

    def render(samples):
        scene.cycles.samples = samples
        scene.render.filepath = str(folder / f"cycles_{samples}.exr")
        bpy.ops.render.render(write_still=True)
        return scene.render.filepath
    return render


def measure(name, render):
    pictures, seconds = [], []
    for samples in (FEW_SAMPLES, MANY_SAMPLES):
        start = time.perf_counter()
        path = render(samples)
        seconds.append(time.perf_counter() - start)
        pictures.append(read_picture(path))
    each = (seconds[1] - seconds[0]) / (MANY_SAMPLES - FEW_SAMPLES)
    error = numpy.mean((pictures[0] - pictures[1]) ** 2) / (1 - FEW_SAMPLES / MANY_SAMPLES)
    print(f"{name:7}{WIDTH * HEIGHT / each / 1e6:6.2f} million samples a second, squared error {error:.3g}, "
          f"mean light {pictures[1].mean():.4f}", file=sys.stderr)
    return 1 / (each * error), pictures[1].mean()


def main():
    parser = argparse.ArgumentParser(prog="benchmark-paths")
    for name in ("durer", "model", "sky"):
        parser.add_argument(name)
    parser.add_argument("--camera-position", dest="eye", required=True)
    parser.add_argument("--camera-focal-point", dest="focus", required=True)
    parser.add_argument("--camera-view-angle", dest="angle", type=float, default=45)
    options = parser.parse_args(sys.argv[sys.argv.index("--") + 1:])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        clay = write_clay(options.model, folder)
        ours, our_light = measure("durer", durer_renderer(options, clay, folder))
        theirs, their_light = measure("Cycles", cycles_renderer(options, clay, folder))
    if abs(our_light / their_light - 1) > MOST_DIFFERENCE:
        raise RuntimeError("the two pictures differ in brightness, so their errors cannot be compared")
    print(f"durer is {ours / theirs:.2f} times as efficient", file=sys.stderr)


main()
