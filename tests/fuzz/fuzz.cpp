#include "tests/fuzz/fuzz.h"

#include <cstdio>
#include <cstdlib>
#include <functional>

#include "renderer/core/error.h"
#include "renderer/io/obj_reader.h"
#include "renderer/raster/rasteriser.h"
#include "renderer/scene/camera.h"
#include "renderer/scene/trim.h"
#include "shaders_cpu/shaders.h"

namespace durer::fuzz {
namespace {

ThreadPool& pool() {
  static ThreadPool one(1);
  return one;
}

void draw(const Model& model) {
  static Rasteriser rasteriser(pool());
  static const Uniforms kUniforms{.lights = {Light{}}};
  const auto shader = make_blinn_phong_shader(kUniforms);
  const Camera camera = framed({.position = {1, 2, 3}}, model.bounds, 1);
  const DrawCall call{
      &model, shader.get(),
      camera.volume(1, model.bounds).projection() * camera.view() * model.normalisation.restoring_matrix()};
  Image picture({8, 4});
  rasteriser.draw({.calls = {&call, 1}}, {.size = picture.size(), .colour = picture.view()});
}

}  // namespace

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "does not hold: %s\n", what);
  std::abort();
}

namespace {

std::string checked_summary(const std::function<Model(Progress&)>& read) {
  Progress progress;
  try {
    const Model model = read(progress);
    for (const std::string& warning : model.warnings)
      require(printable(warning, warning.size()) == warning, "warnings are printable");
    for (const Vertex& vertex : model.geometry.vertices) {
      require(glm::all(glm::lessThanEqual(glm::abs(vertex.position), vec3(2))), "positions are normalised");
    }
    draw(model);
    draw(trimmed(model, {}, Cut{{1, 0.5, 0, 0}}, progress));
    return std::to_string(model.facts.triangles) + " " + std::to_string(model.facts.lines) + " " +
           std::to_string(model.facts.points);
  } catch (const FileError& error) {
    require(is_utf8(error.what()), "errors are UTF-8");
    return "refused";
  }
}

}  // namespace

std::string read_and_draw(std::map<std::string, std::string_view> files, size_t block_bytes) {
  MemoryFiles source(std::move(files));
  return checked_summary(
      [&](Progress& progress) { return read_obj("model.obj", source, pool(), progress, block_bytes); });
}

void read_and_draw(ModelReader reader, std::string_view bytes) {
  MemoryFiles source({{"model", bytes}});
  checked_summary([&](Progress& progress) { return reader("model", source, pool(), progress); });
}

}  // namespace durer::fuzz
