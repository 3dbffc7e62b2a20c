#pragma once

#include <nlohmann/json.hpp>
#include <span>

namespace durer::helper {

using nlohmann::json;

class GlbWriter {
 public:
  /// Each of these returns the index of what it adds.
  size_t add(const char* list, json entry);
  size_t add_view(const void* bytes, size_t count);
  /// Adds an accessor. `type` is a glTF type such as "VEC3", which has `width` components.
  size_t add_floats(std::span<const float> values, const char* type, size_t width);
  size_t add_indices(std::span<const uint32_t> values);

  /// Returns the GLB file, with the up axis and the unit symbol of the original model.
  [[nodiscard]] std::string finish(const std::array<double, 3>& up, const std::string& units);

  json root = json::object();

 private:
  std::string bytes_;
};

}  // namespace durer::helper
