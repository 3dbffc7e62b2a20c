#include "formats/gltf/gltf_fixtures.h"

#include "renderer/core/sampling.h"

namespace durer {
namespace {

AssetCamera camera_from(GltfValue source) {
  const bool is_parallel = source["type"].text() == "orthographic";
  return {.name = printable(source["name"].text()),
          .view_angle = std::clamp(glm::degrees(source["perspective"]["yfov"].number(0.7)), 0.01, 179.0),
          .half_height = is_parallel ? std::clamp(std::abs(source["orthographic"]["ymag"].number(1)), 1e-30, 1e30) : 0};
}

std::optional<Light> light_from(GltfValue source) {
  const std::string_view type = source["type"].text();
  // The intensity is in lux or candelas. A white diffuse surface under pi lux has a radiance of 1.
  Light light{.colour = vec3(glm::clamp(source["color"].vector(dvec4(1)), 0.0, 1.0)) *
                        (source["intensity"].number_within(1, 0, 1e15F) / kPiF)};
  if (type == "directional") return light;
  if (type != "point" && type != "spot") return std::nullopt;
  light.kind = Light::Kind::Point;
  light.falls_off = true;
  light.range = source["range"].number_within(0, 0, 1e9F);
  if (type == "point") return light;
  light.inner_cosine = std::cos(source["spot"]["innerConeAngle"].number_within(0, 0, kPiF / 2));
  light.outer_cosine = std::cos(source["spot"]["outerConeAngle"].number_within(kPiF / 4, 0, kPiF / 2));
  return light;
}

}  // namespace

void read_gltf_fixtures(const GltfDocument& document, const GltfTree& tree, Asset& asset, Warnings& warnings) {
  const GltfValue lights = document.root().extension("KHR_lights_punctual")["lights"];
  std::multimap<size_t, AssetCamera> cameras;
  for (uint32_t node = 0; node < tree.sources.size(); ++node) {
    const GltfValue source = tree.sources[node];
    if (!is_usable_transform(tree.to_asset[node])) continue;
    if (const GltfValue given = document.root()["cameras"][source["camera"]]) {
      AssetCamera& camera = cameras.emplace(source["camera"].index().value_or(0), camera_from(given))->second;
      if (camera.name.empty()) camera.name = printable(source["name"].text());
      camera.node = node;
      camera.transform = tree.to_asset[node];
    }
    if (tree.is_hidden[node]) continue;
    const GltfValue index = source.extension("KHR_lights_punctual")["light"];
    if (const std::optional<Light> light = light_from(lights[index])) {
      asset.lights.push_back({*light, node, tree.to_asset[node]});
    } else if (index) {
      warnings.add("light", document.file(), 0, "a light is missing or of no known type, and is skipped");
    }
  }
  for (const auto& [index, camera] : cameras) asset.cameras.push_back(camera);
  if (asset.lights.size() > kMaxFileLights)
    warnings.add("lights", document.file(), 0,
                 "only the brightest " + std::to_string(kMaxFileLights) + " of its " +
                     with_thousands(asset.lights.size()) + " lights are used");
}

}  // namespace durer
