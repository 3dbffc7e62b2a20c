#pragma once

#include "renderer/core/colour.h"

namespace durer {

/// Returns a colour of the AutoCAD Color Index, from 1 to 255. From 10 to 249 it has 24 hues, each in five values and
/// two saturations.
inline Rgba aci_colour(int index) {
  constexpr std::array kStandard{pack_rgba(255, 0, 0),     pack_rgba(255, 255, 0),   pack_rgba(0, 255, 0),
                                 pack_rgba(0, 255, 255),   pack_rgba(0, 0, 255),     pack_rgba(255, 0, 255),
                                 pack_rgba(255, 255, 255), pack_rgba(128, 128, 128), pack_rgba(192, 192, 192)};
  constexpr std::array kValues{1.0F, 0.8F, 0.6F, 0.5F, 0.3F};
  if (index < 10) return kStandard[static_cast<size_t>(std::max(index, 1) - 1)];
  if (index >= 250) return pack_rgba(vec3(0.2F + 0.16F * static_cast<float>(std::min(index, 255) - 250)));
  const int hue_step = index / 10 - 1;
  const float sextant = static_cast<float>(hue_step) / 4;
  const vec3 hue = glm::clamp(glm::abs(glm::mod(sextant + vec3(0, 4, 2), 6.0F) - 3.0F) - 1.0F, 0.0F, 1.0F);
  return pack_rgba((index % 2 == 0 ? hue : (hue + 1.0F) / 2.0F) * kValues[static_cast<size_t>(index % 10 / 2)]);
}

}  // namespace durer
