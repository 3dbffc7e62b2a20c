#include "formats/gltf/gltf_accessors.h"

#include <algorithm>
#include <cstring>

#include "renderer/core/error.h"

namespace durer {
namespace {

/// Calls `use` with a zero of the type.
template <class Use>
auto with_type(ComponentType type, const Use& use) {
  switch (type) {
    case ComponentType::Int8: return use(int8_t{});
    case ComponentType::Uint8: return use(uint8_t{});
    case ComponentType::Int16: return use(int16_t{});
    case ComponentType::Uint16: return use(uint16_t{});
    case ComponentType::Int32: return use(int32_t{});
    case ComponentType::Uint32: return use(uint32_t{});
    default: return use(float{});
  }
}

std::optional<ComponentType> component_type_of(GltfValue value) {
  const size_t code = value["componentType"].index().value_or(0);
  const bool is_known =
      code >= static_cast<size_t>(ComponentType::Int8) && code <= static_cast<size_t>(ComponentType::Float);
  return is_known ? std::optional(static_cast<ComponentType>(code)) : std::nullopt;
}

/// Returns the number of components of a type, or 0 for the smaller matrices, which no supported feature uses.
size_t components_of(std::string_view type) {
  for (const auto& [name, count] : {std::pair{"SCALAR", 1U}, {"VEC2", 2U}, {"VEC3", 3U}, {"VEC4", 4U}, {"MAT4", 16U}}) {
    if (type == name) return count;
  }
  return 0;
}

struct ElementLayout {
  std::optional<ComponentType> type;
  size_t components = 1;
  size_t count = 0;
  bool is_normalised = false;
};

/// `place` has a buffer view and an offset into it.
GltfElements read_elements(const GltfDocument& document, GltfValue place, const ElementLayout& layout) {
  if (!layout.type || layout.components == 0) throw FileError(document.file(), "an accessor has the wrong type");
  const GltfValue view = place["bufferView"];
  std::string_view bytes = document.bytes_of_view(view);
  bytes.remove_prefix(std::min(place["byteOffset"].index().value_or(0), bytes.size()));
  const size_t element_bytes = layout.components * with_type(*layout.type, [](auto zero) { return sizeof zero; });
  const size_t stride = std::max(document.root()["bufferViews"][view]["byteStride"].index().value_or(0), element_bytes);
  if (layout.count > (bytes.size() < element_bytes ? 0 : (bytes.size() - element_bytes) / stride + 1))
    throw FileError(document.file(),
                    "an accessor reaches past buffer view " + std::to_string(view.index().value_or(0)));
  GltfElements elements{layout.components, std::vector<double>(layout.count * layout.components)};
  const size_t at_once = stride == element_bytes ? layout.count : 1;
  for (size_t i = 0; i < layout.count; i += at_once)
    read_components(&bytes[i * stride], *layout.type, layout.is_normalised, at_once * layout.components,
                    &elements.numbers[i * layout.components]);
  return elements;
}

void apply_sparse(const GltfDocument& document, GltfValue sparse, ElementLayout layout, GltfElements& elements) {
  layout.count = sparse["count"].index().value_or(0);
  const GltfElements places =
      read_elements(document, sparse["indices"], {component_type_of(sparse["indices"]), 1, layout.count});
  const GltfElements values = read_elements(document, sparse["values"], layout);
  for (size_t i = 0; i < layout.count; ++i) {
    if (places.numbers[i] >= 0 && places.numbers[i] < static_cast<double>(elements.size()))
      std::copy_n(&values.numbers[i * layout.components], layout.components,
                  &elements.numbers[static_cast<size_t>(places.numbers[i]) * layout.components]);
  }
}

}  // namespace

void read_components(const char* bytes, ComponentType type, bool is_normalised, size_t count, double* numbers) {
  with_type(type, [&]<class T>(T value) {
    const bool scales = is_normalised && std::is_integral_v<T>;
    for (size_t i = 0; i < count; ++i) {
      std::memcpy(&value, bytes + i * sizeof value, sizeof value);
      numbers[i] = scales ? std::max(static_cast<double>(value) / std::numeric_limits<T>::max(), -1.0) : value;
    }
  });
}

GltfElements read_accessor(const GltfDocument& document, GltfValue index) {
  // An accessor with no data is all zeros, and nothing else bounds its size.
  constexpr size_t kMaxZeros = 1 << 24;
  if (!index) return {};
  const GltfValue accessor = document.root()["accessors"][index];
  const ElementLayout layout{component_type_of(accessor), components_of(accessor["type"].text()),
                             accessor["count"].index().value_or(0), accessor["normalized"].is_true()};
  const bool has_data = static_cast<bool>(accessor["bufferView"]);
  if (!has_data && (layout.components == 0 || layout.count > kMaxZeros / layout.components))
    throw FileError(document.file(), "accessor " + std::to_string(index.index().value_or(0)) + " has no data");
  GltfElements elements = has_data
                              ? read_elements(document, accessor, layout)
                              : GltfElements{layout.components, std::vector<double>(layout.count * layout.components)};
  if (accessor["sparse"]) apply_sparse(document, accessor["sparse"], layout, elements);
  return elements;
}

uint32_t steps_of_accessor(GltfValue accessor) {
  const std::optional<ComponentType> type = component_type_of(accessor);
  if (!type || *type > ComponentType::Uint16 || !accessor["normalized"].is_true()) return 0;
  return with_type(*type, []<class T>(T /*zero*/) {
    return sizeof(T) <= 2 ? static_cast<uint32_t>(std::min<double>(std::numeric_limits<T>::max(), UINT16_MAX)) : 0;
  });
}

}  // namespace durer
