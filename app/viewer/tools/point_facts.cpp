#include "app/viewer/tools/point_facts.h"

#include "renderer/core/number_text.h"
#include "renderer/geometry/point_tree.h"
#include "renderer/scene/scalar_fields.h"

namespace durer {

std::optional<PointFacts> facts_of_point(const Scene& scene, const Picked& picked) {
  const PointTree* cloud = point_tree_of(*picked.geometry);
  if (cloud == nullptr) return std::nullopt;
  const Asset& asset = *scene.models[picked.model].asset;
  const uint32_t index = picked.primitive;
  const Rgba word = cloud->points[index].word;
  PointFacts facts{AnchoredPoint::on(scene, picked, picked.point)};
  const auto add = [&](std::string name, std::string value) {
    facts.attributes.emplace_back(std::move(name), std::move(value));
  };
  if (!cloud->classes.empty()) {
    const int number = cloud->classes[index];
    add("Class",
        std::to_string(number) + (class_name(number) != nullptr ? std::string(", ") + class_name(number) : ""));
  }
  if (cloud->has_intensities && !find_scalar_field(asset, kIntensityName)) {
    const uint32_t level = channel_of(word, 3);
    const double value = glm::mix<double>(cloud->intensity_low, cloud->intensity_high, level / 255.0);
    add(kIntensityName, (level == 0 ? "at most " : level == 255 ? "at least " : "about ") + number_text(value, 3));
  }
  for (size_t field = 0; field < cloud->scalars.size(); ++field)
    add(asset.scalars[field].name, number_text(cloud->scalars[field][index], 6));
  // A cloud without colours shows its intensities as greys, or is plain white.
  if (channel_of(word, 0) != channel_of(word, 1) || channel_of(word, 1) != channel_of(word, 2))
    add("Colour", std::to_string(channel_of(word, 0)) + ", " + std::to_string(channel_of(word, 1)) + ", " +
                      std::to_string(channel_of(word, 2)));
  if (!cloud->normals.empty()) {
    const dvec3 normal = glm::round(dvec3(unpack_normal(cloud->normals[index])) * 100.0) / 100.0;
    add("Normal", number_text(normal.x, 2) + ", " + number_text(normal.y, 2) + ", " + number_text(normal.z, 2));
  }
  return facts;
}

}  // namespace durer
