// Locates the attributes of a vertex in a PLY element. Each is read through value(index), so text and binary files
// share this code.
#pragma once

#include "formats/mesh/point_cloud.h"
#include "formats/ply/ply_records.h"
#include "renderer/core/text.h"

namespace durer {

using PlyPlace = std::optional<size_t>;

template <class Value>
dvec3 ply_triple(const std::array<PlyPlace, 3>& places, const Value& value) {
  const auto at = [&](const PlyPlace& place) { return place ? value(*place) : 0; };
  return {at(places[0]), at(places[1]), at(places[2])};
}

/// The location and the range of an element's colour.
struct PlyColour {
  explicit PlyColour(const PlyElement& element)
      : places{element.find({"red", "diffuse_red", "r", "f_dc_0"}),
               element.find({"green", "diffuse_green", "g", "f_dc_1"}),
               element.find({"blue", "diffuse_blue", "b", "f_dc_2"})} {
    if (!*this) return;
    const PlyProperty& red = element.properties[places[0].value_or(0)];
    is_splat = red.name == "f_dc_0";
    is_loose = !is_splat && red.type.bytes > 1;
    may_be_fractions = red.type.is_float;
  }

  explicit operator bool() const { return places[0] && places[1] && places[2]; }

  /// Packs a colour whose range is known. Gaussian splats store the first spherical harmonic of their colour, relative
  /// to mid-grey.
  [[nodiscard]] Rgba packed(const dvec3& value) const {
    const dvec3 bytes = is_splat ? 127.5 + 0.2820948 * 255 * value : value;
    const auto byte = [&](int c) { return bytes[c] > 0 ? static_cast<uint32_t>(std::min(bytes[c] + 0.5, 255.0)) : 0; };
    return pack_rgba(byte(0), byte(1), byte(2));
  }

  std::array<PlyPlace, 3> places;
  bool is_splat = false;
  /// True if the type does not imply the range.
  bool is_loose = false;
  bool may_be_fractions = false;
};

struct PlyVertexPlaces {
  explicit PlyVertexPlaces(const PlyElement& element)
      : position{element.find({"x"}), element.find({"y"}), element.find({"z"})},
        normal{element.find({"nx", "normal_x"}), element.find({"ny", "normal_y"}), element.find({"nz", "normal_z"})},
        uv{element.find({"s", "u", "texture_u", "texture_s"}), element.find({"t", "v", "texture_v", "texture_t"})},
        colour(element),
        intensity(element.find({"intensity", "scalar_intensity"})),
        classification(element.find({"classification", "scalar_classification", "class", "label"})) {}

  /// Finds the properties that have no other use, and returns their names. A mesh has no intensity or class of its own,
  /// so those count too.
  std::vector<std::string> find_scalars(const PlyElement& element, bool is_cloud) {
    std::vector<PlyPlace> used{element.find({"alpha", "diffuse_alpha", "a"}), uv[0], uv[1]};
    for (const auto* triple : {&position, &normal, &colour.places})
      used.insert(used.end(), triple->begin(), triple->end());
    if (is_cloud) used.insert(used.end(), {intensity, classification});
    std::vector<std::string> names;
    for (size_t i = 0; i < element.properties.size() && !colour.is_splat && names.size() < kMaxScalarFields; ++i) {
      const std::string_view name = element.properties[i].name;
      if (element.properties[i].count_type || std::count(used.begin(), used.end(), i) > 0) continue;
      scalars.push_back(i);
      // CloudCompare writes this prefix before each of its fields.
      constexpr std::string_view kPrefix = "scalar_";
      names.push_back(printable(name.substr(name.starts_with(kPrefix) ? kPrefix.size() : 0)));
    }
    return names;
  }

  template <class Value>
  void add_point(const Value& value, uint64_t line, PointBlock& block) const {
    if (!block.add(ply_triple(position, value), line)) return;
    if (normal[0]) block.set_normal(ply_triple(normal, value));
    if (colour && colour.is_loose) block.set_colour(ply_triple(colour.places, value));
    if (colour && !colour.is_loose) block.set_colour(colour.packed(ply_triple(colour.places, value)));
    if (intensity) block.set_intensity(value(*intensity));
    if (classification) block.set_class(value(*classification));
    for (size_t field = 0; field < scalars.size(); ++field) block.set_scalar(field, value(scalars[field]));
  }

  std::array<PlyPlace, 3> position;
  std::array<PlyPlace, 3> normal;
  std::array<PlyPlace, 3> uv;
  PlyColour colour;
  PlyPlace intensity;
  PlyPlace classification;
  std::vector<size_t> scalars;
};

}  // namespace durer
