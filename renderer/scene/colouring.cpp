#include "renderer/scene/colouring.h"

#include <set>
#include "renderer/geometry/point_tree.h"
#include "renderer/scene/scalar_fields.h"
#include "renderer/scene/scene.h"

namespace durer {
namespace {

constexpr const char* kHeightName = "Height";
constexpr const char* kClassName = "Class";

const PointTree* cloud_of(const Asset& asset) {
  return asset.is_one_batch ? point_tree_of(*asset.meshes.front()) : nullptr;
}

void merge_colouring(std::vector<Colouring>& all, Colouring added) {
  const auto known = std::find_if(all.begin(), all.end(),
                                  [&](const Colouring& other) { return other.field.name == added.field.name; });
  if (known == all.end()) return all.push_back(std::move(added));
  known->field.low = std::min(known->field.low, added.field.low);
  known->field.high = std::max(known->field.high, added.field.high);
  std::set<uint8_t> classes(known->classes.begin(), known->classes.end());
  classes.insert(added.classes.begin(), added.classes.end());
  known->classes.assign(classes.begin(), classes.end());
}

void add_cloud_colourings(const Model& model, const dvec3& up, std::vector<Colouring>& all) {
  // The points of a mapped cloud are sampled sparsely, because each sample may read a page from the disk.
  constexpr size_t kHeightSamples = 1024;
  constexpr size_t kClassSamples = 1 << 20;
  const Geometry& geometry = *model.asset->meshes.front();
  const PointTree& cloud = *point_tree_of(geometry);
  const dvec4 to_height = dvec4(up, 0) * (model.to_world() * geometry.normalisation.restoring_matrix());
  ScalarField heights = describe_scalars(kHeightName, kHeightSamples, [&](size_t i) {
    return glm::dot(to_height,
                    dvec4(cloud.points[static_cast<size_t>(uint64_t{cloud.count} * i / kHeightSamples)].position, 1));
  });
  heights.is_length = true;
  merge_colouring(all, {ScalarSource::Height, heights, up});
  if (cloud.has_intensities)
    merge_colouring(all, {ScalarSource::Intensity, {kIntensityName, cloud.intensity_low, cloud.intensity_high}});
  if (cloud.classes.empty()) return;
  std::array<bool, 256> occurs{};
  for (size_t i = 0; i < cloud.count; i += cloud.count / kClassSamples + 1) occurs[cloud.classes[i]] = true;
  Colouring by_class{ScalarSource::Class, {kClassName, 0, 255}};
  for (size_t number = 0; number < occurs.size(); ++number) {
    if (occurs[number]) by_class.classes.push_back(static_cast<uint8_t>(number));
  }
  merge_colouring(all, by_class);
}

}  // namespace

const Palette& Colouring::palette() const {
  return source == ScalarSource::Class       ? class_palette()
         : source == ScalarSource::Intensity ? grey_ramp()
                                             : colour_ramp();
}

dvec2 Colouring::to_fraction() const {
  const double range = field.high - field.low;
  return std::abs(range) > 1e-30 ? dvec2(1, -field.low) / range : dvec2(0);
}

std::vector<Colouring> colourings_of(const Scene& scene, const dvec3& up) {
  std::vector<Colouring> all;
  for (const Model& model : scene.models) {
    if (cloud_of(*model.asset) != nullptr) add_cloud_colourings(model, up, all);
    for (const ScalarField& field : model.asset->scalars) merge_colouring(all, {ScalarSource::Field, field});
  }
  return all;
}

std::vector<std::string> colouring_names(const Scene& scene) {
  std::vector<std::string> names;
  const auto add_if = [&](bool exists, const std::string& name) {
    if (exists && std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
  };
  for (const Model& model : scene.models) {
    const PointTree* cloud = cloud_of(*model.asset);
    add_if(cloud != nullptr, kHeightName);
    add_if(cloud != nullptr && cloud->has_intensities, kIntensityName);
    add_if(cloud != nullptr && !cloud->classes.empty(), kClassName);
    for (const ScalarField& field : model.asset->scalars) add_if(true, field.name);
  }
  return names;
}

std::optional<size_t> find_scalar_field(const Asset& asset, std::string_view name) {
  const auto found = std::find_if(asset.scalars.begin(), asset.scalars.end(),
                                  [&](const ScalarField& field) { return field.name == name; });
  return found == asset.scalars.end() ? std::nullopt
                                      : std::optional(static_cast<size_t>(found - asset.scalars.begin()));
}

std::vector<Material> palette_materials(std::span<const Material> materials, size_t field, const Colouring& colouring,
                                        ThreadPool& pool) {
  const Palette& palette = colouring.palette();
  const auto texture = std::make_shared<Texture>();
  // Mip levels would blend distant parts of the palette.
  texture->assign({palette.data(), static_cast<int>(palette.size()), 1, palette.size()}, TexelKind::OpaqueColour, 1,
                  pool);
  const vec2 line = colouring.to_fraction();
  TextureMap map{texture, {vec2(0), vec2(0), vec2(line.y, 0.5F)}, TextureSampler::clamped()};
  map.transform[static_cast<int>(field % 2)].x = line.x;
  map.uv_set = uv_set_of_scalar(field);
  std::vector<Material> painted;
  for (const Material& own : materials)
    painted.push_back({.name = own.name,
                       .diffuse = vec3(0.85F),
                       .specular = vec3(0),
                       .diffuse_map = map,
                       .is_flat_without_normals = own.is_flat_without_normals,
                       .ignores_vertex_colours = true});
  return painted;
}

}  // namespace durer
