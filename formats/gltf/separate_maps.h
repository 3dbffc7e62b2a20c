#pragma once

namespace durer {

/// A material extension that the helpers write for greyscale maps that each have their own image: "metallic",
/// "roughness" and "opacity". With "judgeAlpha", the colour map's content decides whether its alpha cuts out or blends.
inline constexpr const char* kSeparateMaps = "DURER_separate_maps";

}  // namespace durer
