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
  /// The entry of this array that `index` names.
  GltfValue operator[](GltfValue index) const { return (*this)[index.index().value_or(SIZE_MAX)]; }
  [[nodiscard]] GltfValue extension(const std::string& name) const { return (*this)["extensions"][name]; }

  /// Of an array.
  [[nodiscard]] size_t size() const;
  [[nodiscard]] std::vector<GltfValue> entries() const;

  /// A whole number of 0 or more.
  [[nodiscard]] std::optional<size_t> index() const;
  [[nodiscard]] double number(double fallback) const;
  [[nodiscard]] float number_within(float fallback, float least, float most) const {
    return static_cast<float>(glm::clamp<double>(number(fallback), least, most));
  }
  /// As many of the components as are given replace those of `fallback`.
  [[nodiscard]] dvec4 vector(dvec4 fallback) const;
  [[nodiscard]] std::string_view text() const;
  [[nodiscard]] bool is_true() const;

 private:
  const nlohmann::json* json_ = nullptr;
};

}  // namespace durer
