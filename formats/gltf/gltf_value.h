// A value of a glTF file's JSON. Whatever is missing, or of the wrong type, reads as the default that the caller gives.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string_view>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

class GltfValue {
 public:
  GltfValue() = default;
  explicit GltfValue(const nlohmann::json& json) : json_(&json) {}

  explicit operator bool() const { return json_ != nullptr; }
  GltfValue operator[](const std::string& name) const;
  GltfValue operator[](size_t index) const;
  /// Returns the entry of this array that `index` refers to.
  GltfValue operator[](GltfValue index) const { return (*this)[index.index().value_or(SIZE_MAX)]; }
  [[nodiscard]] GltfValue extension(const std::string& name) const { return (*this)["extensions"][name]; }

  /// Returns the length of an array.
  [[nodiscard]] size_t size() const;
  [[nodiscard]] std::vector<GltfValue> entries() const;

  /// Returns the value if it is a non-negative integer.
  [[nodiscard]] std::optional<size_t> index() const;
  [[nodiscard]] double number(double fallback) const;
  [[nodiscard]] float number_within(float fallback, float min_value, float max_value) const {
    return static_cast<float>(glm::clamp<double>(number(fallback), min_value, max_value));
  }
  /// Returns `fallback`, with as many components replaced as the array has.
  [[nodiscard]] dvec4 vector(dvec4 fallback) const;
  [[nodiscard]] std::string_view text() const;
  [[nodiscard]] bool is_true() const;

 private:
  const nlohmann::json* json_ = nullptr;
};

}  // namespace durer
