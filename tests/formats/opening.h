// Writes a file's bytes, and opens it as the program does.
#pragma once

#include "formats/scene_loader.h"
#include "renderer/core/hash.h"
#include "renderer/query/mass_properties.h"
#include "tests/support/folder.h"
#include "tests/support/scenes.h"

namespace durer::test {

template <class T>
std::string packed(std::initializer_list<T> values, bool big_endian = false) {
  std::string bytes;
  for (const T& value : values) {
    const std::string_view own = bytes_of(&value);
    bytes += big_endian ? std::string(own.rbegin(), own.rend()) : std::string(own);
  }
  return bytes;
}

inline Asset opened(const std::string& name, const std::string& bytes,
                    const std::map<std::string, std::string>& beside = {}) {
  const Folder folder;
  folder.write(name, bytes);
  for (const auto& [other, content] : beside) folder.write(other, content);
  Progress progress;
  return *SceneLoader(pool(), progress).load(folder.path(name)).models.front().asset;
}

inline std::string refusal(const std::string& name, const std::string& bytes) {
  return error_of([&] { opened(name, bytes); });
}

inline bool warns(const Asset& asset, std::string_view text) { return contains(join(asset.warnings, "\n"), text); }

inline bool has_bounds(const Asset& asset, const dvec3& low, const dvec3& high, double tolerance = 1e-5) {
  return glm::distance(asset.bounds.low, low) < tolerance && glm::distance(asset.bounds.high, high) < tolerance;
}

inline MassProperties measured_whole(Asset asset) {
  return compute_mass_properties(scene_of(std::move(asset)), std::nullopt, Progress());
}

}  // namespace durer::test
