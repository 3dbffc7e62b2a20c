#include "formats/gltf/gltf_value.h"

#include <nlohmann/json.hpp>

namespace durer {

GltfValue GltfValue::operator[](const std::string& name) const {
  if (json_ == nullptr) return {};
  const auto found = json_->find(name);
  return found == json_->end() || found->is_null() ? GltfValue() : GltfValue(*found);
}

GltfValue GltfValue::operator[](size_t index) const {
  return index < size() ? GltfValue((*json_)[index]) : GltfValue();
}

size_t GltfValue::size() const { return json_ != nullptr && json_->is_array() ? json_->size() : 0; }

std::vector<GltfValue> GltfValue::entries() const {
  std::vector<GltfValue> values(size());
  for (size_t i = 0; i < values.size(); ++i) values[i] = (*this)[i];
  return values;
}

std::optional<size_t> GltfValue::index() const {
  // Some exporters write integers with a decimal point. No offset or count above 32 bits can be valid.
  const double value = number(-1);
  return value >= 0 && value == std::floor(value)
             ? std::optional(static_cast<size_t>(std::min<double>(value, UINT32_MAX)))
             : std::nullopt;
}

double GltfValue::number(double fallback) const {
  return json_ != nullptr && json_->is_number() ? json_->get<double>() : fallback;
}

dvec4 GltfValue::vector(dvec4 fallback) const {
  for (int i = 0; i < 4; ++i) fallback[i] = (*this)[static_cast<size_t>(i)].number(fallback[i]);
  return fallback;
}

std::string_view GltfValue::text() const {
  return json_ != nullptr && json_->is_string() ? std::string_view(json_->get_ref<const std::string&>())
                                                : std::string_view();
}

bool GltfValue::is_true() const { return json_ != nullptr && json_->is_boolean() && json_->get<bool>(); }

}  // namespace durer
