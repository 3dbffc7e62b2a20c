// Leaves parts of a model out, and cuts it with a plane. The result is a model like any other, so every mode draws it.
#pragma once

#include <optional>

#include "renderer/scene/model.h"

namespace durer {

/// By a model's own numbers. Either list may be empty, or shorter than the model's.
struct HiddenParts {
  std::vector<bool> objects;
  std::vector<bool> materials;

  [[nodiscard]] bool hides(uint32_t object, uint32_t material) const {
    return (object < objects.size() && objects[object]) || (material < materials.size() && materials[material]);
  }
  [[nodiscard]] bool hides_any() const;
};

struct Cut {
  /// In stored coordinates. What lies where its dot product with (position, 1) is above 0 is removed.
  dvec4 plane{0};
  /// Whether closed outlines are filled, in a material that is added after the model's own.
  bool is_capped = true;
};

/// It keeps the whole model's bounds, so that the view and the lights stay as they are.
Model trimmed(const Model& model, const HiddenParts& hidden, const std::optional<Cut>& cut, const Progress& progress);

}  // namespace durer
