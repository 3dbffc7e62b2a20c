// Colours a scene by a named scalar: a field that a file stores or that a comparison adds, or the height, intensity or
// class of points. The palette is applied after interpolation.
#pragma once

#include "renderer/material/palettes.h"
#include "renderer/scene/asset.h"

namespace durer {

struct Scene;

enum class ScalarSource : uint8_t { None, Height, Intensity, Class, Field };

struct Colouring {
  ScalarSource source = ScalarSource::None;
  /// The scalar's name, and the values at the two ends of the palette.
  ScalarField field;
  /// Heights are measured along this direction.
  dvec3 up{0, 1, 0};
  /// The classes that occur, in ascending order.
  std::vector<uint8_t> classes;

  [[nodiscard]] const Palette& palette() const;
  /// Returns the factor and the offset that map a value to its fraction of the range.
  [[nodiscard]] dvec2 to_fraction() const;
};

/// Lists the scalars by which the scene can be coloured, each with its default range.
std::vector<Colouring> colourings_of(const Scene& scene, const dvec3& up);

/// Lists their names, without reading any values.
std::vector<std::string> colouring_names(const Scene& scene);

/// Returns the index of the field with this name, if the asset has one.
std::optional<size_t> find_scalar_field(const Asset& asset, std::string_view name);

/// Returns materials that show one of a mesh's fields through the palette, in place of `materials`.
std::vector<Material> palette_materials(std::span<const Material> materials, size_t field, const Colouring& colouring,
                                        ThreadPool& pool);

}  // namespace durer
