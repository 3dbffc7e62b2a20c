// glTF's accessors: typed arrays within its buffers.
#pragma once

#include "formats/gltf/gltf_document.h"

namespace durer {

/// The values are those of the glTF specification.
enum class ComponentType { Int8 = 5120, Uint8, Int16, Uint16, Int32, Uint32, Float };

/// An accessor's elements, with normalised integers as fractions.
struct GltfElements {
  size_t components = 1;
  std::vector<double> numbers;

  [[nodiscard]] size_t size() const { return numbers.size() / components; }
  [[nodiscard]] bool empty() const { return numbers.empty(); }
  /// Returns an element. Missing components are 0, except that the fourth is 1.
  dvec4 operator[](size_t index) const {
    dvec4 element(0, 0, 0, 1);
    for (size_t c = 0; c < std::min<size_t>(components, 4); ++c)
      element[static_cast<int>(c)] = numbers[index * components + c];
    return element;
  }
};

/// Reads `count` components that follow one another.
void read_components(const char* bytes, ComponentType type, bool is_normalised, size_t count, double* numbers);

/// Reads an accessor and applies its sparse values. Without an index, the result is empty. Throws FileError.
GltfElements read_accessor(const GltfDocument& document, GltfValue index);

/// Returns the integer that represents 1 in a normalised accessor, or 0 for any other accessor.
uint32_t steps_of_accessor(GltfValue accessor);

}  // namespace durer
