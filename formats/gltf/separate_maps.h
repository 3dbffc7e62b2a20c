#pragma once

namespace durer {

/// An extension of materials that the helpers write, for grey maps that each have an image to themselves:
/// "metallic", "roughness" and "opacity".
inline constexpr const char* kSeparateMaps = "DURER_separate_maps";

}  // namespace durer
