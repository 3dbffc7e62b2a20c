#include "tests/fuzz/fuzz.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <functional>

#include "engine/renderer.h"
#include "engine/scene/scene_state.h"
#include "formats/obj/obj_reader.h"
#include "formats/table.h"
#include "renderer/core/error.h"

namespace durer::fuzz {
namespace {

ThreadPool& pool() {
  static ThreadPool one(1);
  return one;
}

/// The model is drawn whole, and then posed, cut and capped.
void draw(Asset asset) {
  static Renderer renderer(pool());
  const Camera camera = framed({.position = {1, 2, 3}}, asset.bounds, 1);
  RenderRequest request{
      std::make_shared<Scene>(scene_of(std::move(asset))), camera, settings_of(Preset::Basic), {8, 4}};
  Image image;
  renderer.render(request, image);
  if (!clips_of(*request.scene).empty())
    request.scene = std::make_shared<Scene>(Poser(pool()).posed(*request.scene, {{0}, 0.4}));
  request.settings.shading = Shading::Auto;
  request.settings.environment = Ambient{vec3(1), vec3(1)};
  request.settings.file_lights = true;
  request.cutaway.section = {glm::normalize(dvec3(1, 0.5, 0))};
  Progress progress;
  renderer.render(completed(request, pool(), progress), image);
}

}  // namespace

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "does not hold: %s\n", what);
  std::abort();
}

namespace {

std::string checked_summary(const std::function<Asset(Progress&)>& read) {
  Progress progress;
  try {
    const Asset model = read(progress);
    for (const std::string& warning : model.warnings)
      require(printable(warning, warning.size()) == warning, "warnings are printable");
    for (const auto& mesh : model.meshes) {
      for (const Vertex& vertex : mesh->vertices)
        require(glm::all(glm::lessThanEqual(glm::abs(vertex.position), vec3(2))), "positions are normalised");
    }
    draw(model);
    return std::to_string(model.statistics.triangles) + " " + std::to_string(model.statistics.lines) + " " +
           std::to_string(model.statistics.points);
  } catch (const FileError& error) {
    require(is_utf8(error.what()), "errors are UTF-8");
    return "refused";
  }
}

}  // namespace

std::string read_and_draw(std::map<std::string, std::string_view> files, size_t block_bytes) {
  MemoryFiles source(std::move(files));
  return checked_summary(
      [&](Progress& progress) { return read_obj_in_blocks("model.obj", source, pool(), progress, block_bytes); });
}

void read_and_draw(AssetReader* reader, std::string_view bytes, std::map<std::string, std::string_view> beside) {
  beside["model"] = bytes;
  MemoryFiles source(std::move(beside));
  const FileStart start(*open_memory(bytes));
  require(std::count_if(all_formats().begin(), all_formats().end(),
                        [&](const Format& format) { return format.probe != nullptr && format.probe(start); }) < 4,
          "few formats claim a file");
  checked_summary([&](Progress& progress) { return reader("model", source, pool(), progress); });
}

}  // namespace durer::fuzz
