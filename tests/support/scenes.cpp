#include "tests/support/scenes.h"

#include "engine/renderer.h"
#include "formats/obj/obj_reader.h"

namespace durer::test {

TestTriangle triangle(const dvec3& a, const dvec3& b, const dvec3& c, uint32_t material) {
  return {{{{a}, {b}, {c}}}, material};
}

void add_quad(std::vector<TestTriangle>& triangles, const dvec3& corner, const dvec3& across, const dvec3& upward,
              uint32_t material) {
  add_patch(
      triangles, 1, [&](double u, double v) { return corner + across * u + upward * v; }, material);
}

void add_patch(std::vector<TestTriangle>& triangles, int steps, const std::function<dvec3(double, double)>& point,
               uint32_t material) {
  const auto corner = [&](int i, int j) {
    const dvec2 uv = dvec2(i, j) / static_cast<double>(steps);
    return TestCorner{.position = point(uv.x, uv.y), .uv = uv};
  };
  for (int j = 0; j < steps; ++j) {
    for (int i = 0; i < steps; ++i) {
      triangles.push_back({{corner(i, j), corner(i + 1, j), corner(i + 1, j + 1)}, material});
      triangles.push_back({{corner(i, j), corner(i + 1, j + 1), corner(i, j + 1)}, material});
    }
  }
}

void add_ball(std::vector<TestTriangle>& triangles, const dvec3& centre, double radius, int steps, uint32_t material) {
  const auto point = [&](double u, double v) {
    // The positions are exact at the seam and the poles, so that the ball is closed.
    const double around = u == 1 ? 0 : 2 * kPi * u;
    const double ring = v == 1 ? 0 : std::sin(kPi * v);
    return centre + dvec3(ring * std::sin(around), -std::cos(kPi * v), ring * std::cos(around)) * radius;
  };
  add_patch(triangles, steps, point, material);
}

Material diffuse(const vec3& colour, float opacity) {
  Material material;
  material.diffuse = colour;
  material.specular = vec3(0);
  material.opacity = opacity;
  return material;
}

TextureMap map_of(const Image& image, TexelKind kind) {
  return {std::make_shared<Texture>(image.view(), kind, pool())};
}

Image four_colours(int side) {
  Image image({side, side});
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x)
      image.at(x, y) = std::array{kRed, kGreen, kBlue, kYellow}[2 * (2 * y / side) + 2 * x / side];
  }
  return image;
}

Asset model_of(const std::vector<TestTriangle>& triangles, std::vector<Material> materials) {
  Asset model;
  model.materials = std::move(materials);
  for (const TestTriangle& source : triangles) {
    for (const TestCorner& corner : source.corners) model.bounds.add(corner.position);
  }
  const Normalisation normalisation(model.bounds);
  Mesh mesh;
  for (const TestTriangle& source : triangles) {
    const auto first = static_cast<uint32_t>(mesh.positions.size());
    for (const TestCorner& corner : source.corners) {
      mesh.positions.push_back(normalisation.to_stored(corner.position));
      mesh.uvs.push_back(corner.uv);
      mesh.colours.push_back(corner.colour);
    }
    const auto& [a, b, c] = source.corners;
    mesh.corners.push_back({first, first + 1, first + 2});
    mesh.corner_uvs.push_back(mesh.corners.back());
    mesh.corner_normals.push_back({pack_normal(a.normal), pack_normal(b.normal), pack_normal(c.normal)});
    mesh.runs.push_back({1, source.material});
  }
  Progress progress;
  model.set_batch(std::move(mesh), pool(), progress);
  return model;
}

Asset read_model(const std::map<std::string, std::string>& files, size_t block_bytes) {
  MemoryFiles source({files.begin(), files.end()});
  Progress progress;
  return read_obj_in_blocks("model.obj", source, pool(), progress, block_bytes);
}

std::vector<std::string> object_names(const Asset& asset) {
  std::vector<std::string> names;
  for (const Node& node : asset.nodes) {
    if (node.is_object()) names.push_back(node.name);
  }
  return names;
}

Asset copies_of(const Asset& original, const std::vector<dmat4>& transforms) {
  Asset asset{.meshes = original.meshes, .materials = original.materials};
  for (const dmat4& transform : transforms) {
    asset.nodes.push_back({.transform = transform});
    asset.add_instance({0, static_cast<uint32_t>(asset.nodes.size() - 1), transform});
    asset.bounds.add(transformed(original.bounds, transform));
  }
  asset.index_nodes();
  return asset;
}

RenderRequest request_of(Asset model, const Camera& camera, ivec2 size, const Mode* mode) {
  RenderRequest request{std::make_shared<Scene>(scene_of(std::move(model))), camera, settings_of(Preset::Basic), size};
  request.settings.mode = mode;
  request.settings.background = {{1, 0, 1}, {1, 0, 1}};
  return request;
}

Camera unit_square_camera() {
  return {.position = {0.5, 0.5, 10},
          .focal_point = {0.5, 0.5, 0},
          .view_angle = glm::degrees(2 * std::atan(0.05)),
          .orthographic = true};
}

Image draw(const RenderRequest& request) {
  Image image;
  Renderer(pool()).render(request, image);
  return image;
}

Rgba pixel_at(const Image& image, double x, double y) {
  return image.at(static_cast<int>(x * image.width()), static_cast<int>((1 - y) * image.height()));
}

Image draw_unit_square(Asset model, const Mode* mode) {
  return draw(request_of(std::move(model), unit_square_camera(), {64, 64}, mode));
}

bool shows_four_colours(const Image& unit_square) {
  constexpr int kLossy = 12;
  return distance(pixel_at(unit_square, 0.25, 0.75), kRed) <= kLossy &&
         distance(pixel_at(unit_square, 0.75, 0.75), kGreen) <= kLossy &&
         distance(pixel_at(unit_square, 0.25, 0.25), kBlue) <= kLossy &&
         distance(pixel_at(unit_square, 0.75, 0.25), kYellow) <= kLossy;
}

}  // namespace durer::test
