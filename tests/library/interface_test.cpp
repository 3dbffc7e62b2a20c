// Uses the public interface alone, as programs written against a release do. These tests must go on passing unchanged.
#include <doctest/doctest.h>
#include <durer/durer.h>

#include <algorithm>
#include <stdexcept>

namespace {

using namespace durer;
/// doctest's default scale of 1 would widen a relative tolerance.
doctest::Approx approx(double value) { return doctest::Approx(value).scale(0); }

constexpr std::uint32_t kBlackPixel = 0xFF000000;
constexpr std::uint32_t kWhitePixel = 0xFFFFFFFF;

struct Canvas {
  int width;
  int height;
  std::vector<std::uint32_t> pixels = std::vector<std::uint32_t>(static_cast<size_t>(width) * height);
  std::vector<float> depth = std::vector<float>(pixels.size());

  Canvas& draw(const Scene& scene, int threads = 2) {
    Renderer(threads).render(scene, {pixels.data(), width, height, 0, depth.data()});
    return *this;
  }
  [[nodiscard]] long count(std::uint32_t colour) const { return std::count(pixels.begin(), pixels.end(), colour); }
};

/// Returns a sheet from -1 to 1 in x and y, which is made of many triangles.
Mesh grid(std::uint32_t steps, const Material& material = {}) {
  std::vector<Vertex> vertices;
  std::vector<std::uint32_t> indices;
  for (std::uint32_t j = 0; j <= steps; ++j) {
    for (std::uint32_t i = 0; i <= steps; ++i) {
      const Vec2 uv{float(i) / float(steps), float(j) / float(steps)};
      const auto k = static_cast<std::uint32_t>(vertices.size());
      vertices.push_back({.position = {2 * uv.x - 1, 2 * uv.y - 1, 0}, .uv = uv});
      if (i < steps && j < steps)
        indices.insert(indices.end(), {k, k + 1, k + steps + 2, k, k + steps + 2, k + steps + 1});
    }
  }
  return Mesh(vertices, indices, material);
}

Vec4 project(const VertexInput& vertex, const Transforms& transforms, NoVaryings& /*out*/) {
  return transforms.object_to_clip * point(vertex.position);
}
Vec3 white(const NoVaryings& /*in*/, const Fragment& /*fragment*/) { return {1, 1, 1}; }

/// This camera shows -2 to 2 in the plane z = 0.
const Camera kWide{.position = {0, 0, 2}, .view_angle = 90};

}  // namespace

TEST_CASE("what a vertex shader moves into view is drawn, and what it moves out is not") {
  const auto shifted_by = [](Vec3 shift) {
    return make_shader([shift](const VertexInput& v, const Transforms& t,
                               NoVaryings&) { return t.object_to_clip * point(v.position + shift); },
                       white);
  };
  const auto covered = [](const Mat4& transform, const Shader& shader) {
    return Canvas{200, 200}.draw({.camera = kWide, .objects = {{grid(40), transform, shader}}}).count(kWhitePixel);
  };
  CHECK(covered(translation({500, 0, 0}), shifted_by({-500, 0, 0})) == 100 * 100);
  CHECK(covered(translation({0, 0, 64}), shifted_by({0, 0, -64})) == 100 * 100);
  CHECK(covered({}, shifted_by({0, 0, -8})) == 20 * 20);
  CHECK(covered({}, shifted_by({0, 0, 1.9F})) == 200 * 200);
  CHECK(covered({}, shifted_by({0, 0, 3})) == 0);
  CHECK(covered({}, shifted_by({NAN, 0, 0})) == 0);
}

TEST_CASE("sixteen varyings are interpolated with perspective, through clipping") {
  using Sixteen = std::array<float, 16>;
  const Shader checker = make_shader<Sixteen>(
      [](const VertexInput& vertex, const Transforms& transforms, Sixteen& out) {
        const Vec4 world = transforms.object_to_world * point(vertex.position);
        for (size_t k = 0; k < out.size(); ++k) out[k] = world.z * float(k) + world.x;
        return transforms.object_to_clip * point(vertex.position);
      },
      [](const Sixteen& in, const Fragment& fragment) {
        // Where this pixel's ray meets the floor, 1 below the eye.
        const float distance = 100 / (fragment.pixel.y - 100);
        const float x = (fragment.pixel.x - 100) / 100 * distance;
        bool right = std::abs(fragment.depth - (1 - 0.5F / distance) * 50 / 49.5F) < 1e-3F && fragment.front_facing;
        for (size_t k = 0; k < in.size(); ++k)
          right = right && std::abs(in[k] - (x - distance * float(k))) < 0.005F * float(k + 1);
        return right ? Vec3{1, 1, 1} : Vec3{1, 0, 0};
      });
  const Camera camera{
      .position = {0, 0, 0}, .focal_point = {0, 0, -1}, .view_angle = 90, .near_distance = 0.5F, .far_distance = 50.0F};
  const Mat4 floor = translation({0, -1, 0}) * rotation({1, 0, 0}, -90) * scaling({20, 10, 1});
  for (const std::uint32_t steps : {1U, 31U}) {
    CHECK(Canvas{200, 200}.draw({.camera = camera, .objects = {{grid(steps), floor, checker}}}).count(kWhitePixel) ==
          200 * 90);
  }
}

TEST_CASE("a discarded pixel shows what is behind and leaves no depth, and alpha blends") {
  const Shader left_half = make_shader(project, [](const NoVaryings&, const Fragment& fragment) -> std::optional<Vec4> {
    if (fragment.pixel.x > 50) return std::nullopt;
    return Vec4{1, 0, 0, fragment.pixel.y < 50 ? 1 : 0.5F};
  });
  Scene scene{.camera = kWide,
              .objects = {{grid(3), scaling({2, 2, 1}), left_half},
                          {grid(1), translation({0, 0, -2}) * scaling({4, 4, 1}), BuiltIn::Unlit}}};
  scene.camera.near_distance = 1.0F;
  scene.camera.far_distance = 5.0F;
  Canvas canvas{100, 100};
  canvas.draw(scene);
  CHECK(canvas.count(0xFF0000FF) == 2500);
  CHECK(canvas.count(0xFFBCBCFF) + canvas.count(0xFFBBBBFF) == 2500);  // Half of full brightness is 187.5 in sRGB.
  CHECK(canvas.count(kWhitePixel) == 5000);
  CHECK(canvas.depth[10] == approx(0.625));
  CHECK(canvas.depth[90] == approx(0.9375));
}

TEST_CASE("a fragment shader is given the material's colour, and a mesh's own attributes by index") {
  const std::vector<std::uint8_t> green{0, 255, 0, 255};
  const Mesh mesh = grid(50, {.texture = Texture(1, 1, green)});
  const Shader by_index = make_shader<float>(
      [](const VertexInput& vertex, const Transforms& transforms, float& error) {
        error = std::abs(float(vertex.index % 51) / 50 - vertex.uv.x) + length(vertex.normal - Vec3{0, 0, 1});
        return transforms.object_to_clip * point(vertex.position);
      },
      [](const float& error, const Fragment& fragment) {
        return fragment.base_colour + Vec3{error * 1000, 0, 0};
      });
  CHECK(
      Canvas{200, 200}.draw({.camera = kWide, .objects = {{.mesh = mesh, .shader = by_index}}}, 3).count(0xFF00FF00) ==
      100 * 100);
}

TEST_CASE("an off-centre volume shifts the view, and a parallel one keeps proportions") {
  Scene scene{.camera = kWide, .objects = {{.mesh = grid(1), .shader = BuiltIn::Unlit}}};
  scene.camera.near_distance = 1.0F;
  scene.camera.window = Window{0, 2, 0, 2};
  Canvas square{100, 100};
  CHECK(square.draw(scene).count(kWhitePixel) == 25 * 25);
  CHECK(square.pixels[99 * 100] == kWhitePixel);
  scene.camera.orthographic = true;
  scene.camera.window = Window{-2, 2, -2, 2};
  CHECK(Canvas{300, 100}.draw(scene).count(kWhitePixel) == 50 * 50);
  CHECK(Canvas{100, 300}.draw(scene).count(kWhitePixel) == 50 * 50);
}

TEST_CASE("back faces are culled on request, and only the framebuffer's own pixels are written") {
  Scene scene{.camera = kWide,
              .objects = {{grid(1), rotation({0, 1, 0}, 180) * scaling({9, 9, 1}), make_shader(project, white)}}};
  std::vector<std::uint32_t> memory(45 * 21, 7);
  Renderer renderer(1);
  renderer.render(scene, {memory.data() + 1, 37, 20, 45});
  CHECK(std::count(memory.begin(), memory.end(), kWhitePixel) == 37 * 20);
  scene.cull_back_faces = true;
  renderer.render(scene, {memory.data() + 1, 37, 20, 45});
  CHECK(std::count(memory.begin(), memory.end(), kBlackPixel) == 37 * 20);
  CHECK(std::count(memory.begin(), memory.end(), 7U) == 45 * 21 - 37 * 20);
}

TEST_CASE("misuse and bad files throw, an empty scene is the background, and a shader's exception comes through") {
  CHECK_THROWS_AS(Mesh(std::vector<Vertex>(2)), std::invalid_argument);
  CHECK_THROWS_AS(Mesh({{}, {}, {}}, {0, 1, 3}), std::invalid_argument);
  CHECK_THROWS_AS(Texture(2, 2, {}), std::invalid_argument);
  CHECK_THROWS_AS(Renderer(1).render({}, {}), std::invalid_argument);
  CHECK_THROWS_AS(Mesh::load("no such file.obj"), std::runtime_error);
  Canvas canvas{20, 20};
  CHECK(canvas.draw({.objects = {{Mesh(std::vector<Vertex>{})}}, .background = {1, 1, 1}}).count(kWhitePixel) == 400);
  const Shader failing =
      make_shader(project, [](const NoVaryings&, const Fragment&) -> Vec3 { throw std::domain_error("mine"); });
  CHECK_THROWS_AS(canvas.draw({.camera = kWide, .objects = {{.mesh = grid(1), .shader = failing}}}), std::domain_error);
}
