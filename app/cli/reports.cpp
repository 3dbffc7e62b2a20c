#include "app/cli/reports.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "engine/scene/camera_request.h"
#include "engine/scene/scene_overrides.h"
#include "renderer/animation/poser.h"
#include "renderer/core/simd.h"
#include "renderer/core/text.h"
#include "renderer/query/mass_properties.h"
#include "renderer/query/mesh_defects.h"

namespace durer {
namespace {

using Json = nlohmann::ordered_json;

Json array_of(const dvec3& point) { return {point.x, point.y, point.z}; }

double rounded(double ms) { return std::round(ms * 1000) / 1000; }

std::string text_of(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"; }

}  // namespace

std::string info_json(const Scene& scene) {
  const ModelStatistics statistics = scene.statistics();
  const MassProperties properties = compute_mass_properties(scene, std::nullopt, Progress());
  const bool is_posed =
      std::any_of(scene.models.begin(), scene.models.end(), [](const Model& model) { return model.pose != nullptr; });
  // The bounds of a posed scene cover its whole clip.
  const DBox bounds = is_posed ? properties.bounds : scene.bounds();
  Json animations = Json::array();
  for (const SceneClip& entry : clips_of(scene))
    animations.push_back({{"name", entry.clip->name}, {"seconds", entry.clip->seconds}});
  uint64_t nodes = 0;
  std::vector<std::string> formats;
  for (const Model& model : scene.models) {
    nodes += model.asset->nodes.size();
    if (std::find(formats.begin(), formats.end(), model.asset->format) == formats.end())
      formats.push_back(model.asset->format);
  }
  const std::optional<MeshDefects> defects = find_mesh_defects(scene, Progress());
  const auto count_of = [&](MeshDefects::Kind MeshDefects::*kind) {
    return defects ? Json(((*defects).*kind).count) : Json();
  };
  Json cameras = Json::array();
  for (const auto& [name, camera] : file_cameras(scene)) {
    cameras.push_back({{"name", name},
                       {"position", array_of(camera.position)},
                       {"focal_point", array_of(camera.focal_point)},
                       {"view_up", array_of(camera.view_up)},
                       {"view_angle", camera.view_angle},
                       {"orthographic", camera.orthographic}});
  }
  return text_of({{"format", join(formats, ", ")},
                  {"units", scene.units().empty() ? Json() : Json(scene.units())},
                  {"triangles", statistics.triangles},
                  {"lines", statistics.lines},
                  {"points", statistics.points},
                  {"splats", statistics.splats},
                  {"vertices", statistics.vertices},
                  {"materials", statistics.materials},
                  {"textures", statistics.textures},
                  {"objects", statistics.objects},
                  {"nodes", nodes},
                  {"animations", animations},
                  {"cameras", cameras},
                  {"variants", all_variant_names(scene)},
                  {"bounds", {{"min", array_of(bounds.low)}, {"max", array_of(bounds.high)}}},
                  {"area", properties.area},
                  {"volume", properties.volume ? Json(*properties.volume) : Json()},
                  {"open_edges", count_of(&MeshDefects::open)},
                  {"non_manifold_edges", count_of(&MeshDefects::non_manifold)},
                  {"flipped_faces", count_of(&MeshDefects::flipped)},
                  {"scalars", colouring_names(scene)},
                  {"deviation", scene.deviation ? Json{{"mean", scene.deviation->mean},
                                                       {"rms", scene.deviation->rms},
                                                       {"max", scene.deviation->max}}
                                                : Json()},
                  {"warnings", scene.warnings()}});
}

double median_of(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values.empty() ? 0 : values[values.size() / 2];
}

double largest_of(const std::vector<double>& values) {
  return values.empty() ? 0 : *std::max_element(values.begin(), values.end());
}

std::string window_json(const WindowResult& result) {
  return text_of(
      {{"resolution", {result.size.x, result.size.y}},
       {"first_picture_ms", rounded(result.first_image_ms)},
       {"prepared_ms", rounded(result.prepared_ms)},
       {"pictures_per_second", rounded(1000 * static_cast<double>(result.render_ms.size()) / result.orbit_ms)},
       {"render_median_ms", rounded(median_of(result.render_ms))},
       {"render_max_ms", rounded(largest_of(result.render_ms))},
       {"present_median_ms", rounded(median_of(result.present_ms))},
       {"median_scale", rounded(median_of(result.scales))},
       {"refine_ms", rounded(result.refine_ms)}});
}

std::string benchmark_json(const BenchmarkResult& result) {
  const std::vector<double>& times = result.frame_ms;
  const auto per_frame = [&](double total) { return rounded(total / static_cast<double>(times.size())); };
  return text_of({{"median_ms", rounded(median_of(times))},
                  {"max_ms", rounded(largest_of(times))},
                  {"load_ms", rounded(result.load_ms)},
                  {"threads", result.threads},
                  {"simd", current_simd_target()},
                  {"frames", times.size()},
                  {"resolution", {result.size.x, result.size.y}},
                  {"stages_ms",
                   {{"cull", per_frame(result.stages.cull_ms)},
                    {"bin", per_frame(result.stages.bin_ms)},
                    {"scan", per_frame(result.stages.scan_ms)},
                    {"shade", per_frame(result.stages.shade_ms)},
                    {"store", per_frame(result.stages.store_ms)}}},
                  {"primitives_scanned", result.stages.primitives_scanned / times.size()}});
}

}  // namespace durer
