// Builds small scenes in code, and draws them.
#pragma once

#include <map>

#include "engine/modes/table.h"
#include "tests/support/basics.h"

namespace durer::test {

struct TestCorner {
  dvec3 position{0};
  vec3 normal{0};  ///< If this is zero, a normal is generated.
  vec2 uv{0};
  Rgba colour = kWhite;
};

struct TestTriangle {
  std::array<TestCorner, 3> corners;
  uint32_t material = 0;
};

TestTriangle triangle(const dvec3& a, const dvec3& b, const dvec3& c, uint32_t material = 0);

/// Two triangles with uv from 0 to 1, facing along cross(across, upward).
void add_quad(std::vector<TestTriangle>& triangles, const dvec3& corner, const dvec3& across, const dvec3& upward,
              uint32_t material = 0);

/// Triangles over point(u, v), for u and v from 0 to 1 in `steps` steps.
void add_patch(std::vector<TestTriangle>& triangles, int steps, const std::function<dvec3(double, double)>& point,
               uint32_t material = 0);
void add_ball(std::vector<TestTriangle>& triangles, const dvec3& centre, double radius, int steps,
              uint32_t material = 0);

/// Linear colour, with no highlight.
Material diffuse(const vec3& colour, float opacity = 1);
TextureMap map_of(const Image& image, TexelKind kind = TexelKind::Colour);
/// Red, green in the top row; blue, yellow below.
Image four_colours(int side = 64);

Asset model_of(const std::vector<TestTriangle>& triangles, std::vector<Material> materials = {diffuse(vec3(1))});

/// Reads "model.obj" from these files.
Asset read_model(const std::map<std::string, std::string>& files, size_t block_bytes = 1 << 20);
inline Asset read_obj_text(const std::string& text) { return read_model({{"model.obj", text}}); }

std::vector<std::string> object_names(const Asset& asset);
/// An asset of copies of another's one mesh, each a node of its own.
Asset copies_of(const Asset& original, const std::vector<dmat4>& transforms);

/// Returns a request with the basic preset and a magenta background.
RenderRequest request_of(Asset model, const Camera& camera, ivec2 size, const Mode* mode = find_mode("unlit"));
/// Shows x and y from 0 to 1 exactly, from +z.
Camera unit_square_camera();
Image draw(const RenderRequest& request);
/// The pixel of such an image at x and y from 0 to 1, y upward.
Rgba pixel_at(const Image& image, double x, double y);
Image draw_unit_square(Asset model, const Mode* mode = find_mode("unlit"));
bool shows_four_colours(const Image& unit_square);

}  // namespace durer::test
