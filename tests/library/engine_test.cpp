// What the library has from the engine: modes, presets, shadows, environments, formats, progress, and richer shaders.
// Like interface_test.cpp, these use the public interface alone and must go on passing unchanged.
#include <doctest/doctest.h>
#include <durer/durer.h>

#include <algorithm>
#include <atomic>
#include <thread>

#include "tests/support/folder.h"

namespace engine_test {

using namespace durer;
/// doctest's default scale of 1 would widen a relative tolerance.
doctest::Approx approx(double value) { return doctest::Approx(value).scale(0); }

constexpr int kSide = 64;

struct Image {
  std::vector<std::uint32_t> pixels = std::vector<std::uint32_t>(size_t{kSide} * kSide);
  std::vector<float> depth = std::vector<float>(pixels.size());

  Image(const Scene& scene, const RenderOptions& options) {
    Renderer(2).render(scene, {pixels.data(), kSide, kSide, 0, depth.data()}, options);
  }
  [[nodiscard]] float linear(int x, int y, int channel = 1) const {
    const float value = static_cast<float>(pixels[y * kSide + x] >> (8 * channel) & 255) / 255;
    return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F);
  }
};

/// Returns a sheet from -1 to 1 in x and y.
Mesh sheet() {
  std::vector<Vertex> vertices;
  for (const Vec2 uv : {Vec2{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}})
    vertices.push_back({.position = {2 * uv.x - 1, 2 * uv.y - 1, 0}, .uv = uv});
  return Mesh(vertices);
}

/// The sheet fills the view. A small one in front of its middle casts a shadow on the left.
Scene shadow_scene(const Shader& shader = {}) {
  return {.camera = {.position = {0, 0, 5}, .orthographic = true, .window = Window{}},
          .objects = {{sheet(), {}, shader}, {sheet(), translation({0, 0, 0.6F}) * scaling({0.2F, 0.2F, 1}), shader}},
          .lights = {{.place = {1, 0, 1}}},
          .ambient = {}};
}

TEST_CASE("every mode draws in every preset, and those that cast shadows agree on them") {
  CHECK(mode_names().size() >= 12);
  for (const std::string& mode : mode_names()) {
    CAPTURE(mode);
    for (const Preset preset : {Preset::Basic, Preset::Interactive, Preset::Best}) {
      const Image image(
          shadow_scene(),
          {.mode = mode, .preset = preset, .samples = mode == "prt" ? 64 : 8, .bounces = 0, .shadows = true});
      const bool is_black = std::count(image.pixels.begin(), image.pixels.end(), 0xFF000000) == kSide * kSide;
      CHECK(is_black == (mode == "metalness" || mode == "emission"));
      CHECK(image.depth[kSide * 32 + 32] < image.depth[kSide * 32 + 56]);
      if (mode != "textured" && mode != "raytrace" && mode != "pathtrace" && mode != "radiosity") continue;
      CHECK(image.linear(56, 32) == approx(std::sqrt(0.5F)).epsilon(0.03));
      CHECK(image.linear(12, 32) < 0.02F);
    }
  }
  CHECK_THROWS_AS(Image(shadow_scene(), {.mode = "absent"}), std::invalid_argument);
}

TEST_CASE("a scene list loads as one mesh, and an environment lights it") {
  const test::Folder folder;
  folder.write("a.obj", "mtllib a.mtl\nusemtl white\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n");
  folder.write("a.mtl", "newmtl white\nKd 1 1 1\nKs 0 0 0\n");
  folder.write("a.scene", "a.obj\na.obj translate -1 -1 0\n");
  folder.write("sky.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n\x80\x40\x20\x80\x80\x40\x20\x80");
  Scene scene = shadow_scene();
  scene.objects = {{Mesh::load(folder.path("a.scene"))}};
  scene.lights.clear();
  CHECK((scene.objects[0].mesh.low_corner().x == -1 && scene.objects[0].mesh.high_corner().x == 1));
  const Image lit(scene, {.environment = Environment::load(folder.path("sky.hdr"))});
  CHECK((lit.linear(48, 16, 0) == approx(0.5).epsilon(0.02) && lit.linear(16, 48) == approx(0.25).epsilon(0.02)));
  CHECK(lit.linear(16, 16) == 0);

  // A vertex shader sees each copy where the list puts it.
  scene.objects[0].shader =
      make_shader([](const VertexInput& vertex, const Transforms& transforms,
                     NoVaryings& /*out*/) { return transforms.object_to_clip * point(vertex.position); },
                  [](const NoVaryings& /*in*/, const Fragment& /*fragment*/) {
                    return Vec3{1, 1, 1};
                  });
  const Image own(scene, {});
  CHECK((own.linear(16, 48) == 1 && own.linear(48, 16) == 1 && own.linear(16, 16) == 0));
}

TEST_CASE("a fragment shader alone is given the surface, the lights and their shadows") {
  const Shader lambert = make_fragment_shader([](const SurfacePoint& at, const Fragment& fragment) {
    const float cosine = dot(at.normal, normalize(fragment.lights[0].place));
    return Vec3{at.uv.x, fragment.lights[0].colour.y * cosine * at.lit[0], at.position.y * 0.5F + 0.5F};
  });
  const Image image(shadow_scene(lambert), {.shadows = true});
  CHECK(image.linear(56, 32) == approx(std::sqrt(0.5F)).epsilon(0.01));
  CHECK(image.linear(12, 32) == 0);
  CHECK(image.linear(56, 8, 0) == approx(56.5 / kSide).epsilon(0.01));
  CHECK(image.linear(56, 8, 2) == approx(55.5 / kSide).epsilon(0.01));
}

TEST_CASE("derivatives are those of the varyings, and choose a texture's mip level") {
  std::vector<std::uint8_t> checks(size_t{4} * 256 * 256, 255);
  for (size_t i = 0; i < checks.size(); ++i) checks[i] = i % 4 == 3 || (i / 4 + i / 1024) % 2 == 0 ? 255 : 0;
  const Texture texture(256, 256, checks);
  CHECK(texture.sample({0.5F / 256, 1 - 0.5F / 256}, {}, {}).x == approx(1));
  struct Varyings {
    Vec2 uv;
  };
  Scene scene = shadow_scene(make_shader<Varyings>(
      [](const VertexInput& vertex, const Transforms& transforms, Varyings& out) {
        out.uv = vertex.uv;
        return transforms.object_to_clip * point(vertex.position);
      },
      [&](const Varyings& in, const Fragment& /*fragment*/, const Derivatives<Varyings>& change) {
        return Vec3{change.per_x.uv.x * 32, texture.sample(in.uv, change.per_x.uv, change.per_y.uv).y,
                    change.per_y.uv.y * -16};
      }));
  const Image image(scene, {});
  CHECK(image.linear(5, 9, 0) == approx(0.5).epsilon(0.01));
  CHECK(image.linear(5, 9, 1) == approx(0.5).epsilon(0.01));
  CHECK(image.linear(5, 9, 2) == approx(0.25).epsilon(0.01));
}

TEST_CASE("work reports its progress, and another thread can cancel it") {
  const Progress progress;
  CHECK(Image(shadow_scene(), {.mode = "occlusion", .progress = progress}).linear(56, 32) > 0);
  CHECK(progress.fraction() == 1);

  const Progress endless;
  std::thread canceller([&] {
    while (endless.stage() != "Drawing") std::this_thread::yield();
    endless.cancel();
  });
  CHECK_THROWS_AS(Image(shadow_scene(), {.mode = "pathtrace", .samples = 65536, .progress = endless}), Cancelled);
  canceller.join();
  const test::Folder folder;
  CHECK_THROWS_AS(Mesh::load(folder.write("a.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nf 1 2 3\n"), endless), Cancelled);
}

}  // namespace engine_test
