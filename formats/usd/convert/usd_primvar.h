// Primvars, which are the attributes of a shape that vary over it.
#pragma once

#include "formats/usd/stage/usd_stage.h"

namespace durer {

/// The place on a shape at which a primvar is read.
struct UsdCorner {
  size_t face = 0;
  size_t point = 0;
  size_t corner = 0;
};

/// Returns the prim that gives a shape this primvar: the shape, or an ancestor on which it is constant, or null.
const UsdPrim* find_primvar_owner(const UsdPrim& shape, const std::string& name);

class UsdPrimvar {
 public:
  UsdPrimvar() = default;
  /// Reads the attribute `property` of `owner`, which may be null.
  UsdPrimvar(const UsdStage& stage, const UsdPrim* owner, const std::string& property,
             const char* default_interpolation = "constant");
  static UsdPrimvar named(const UsdStage& stage, const UsdPrim& shape, const std::string& name) {
    return {stage, name.empty() ? nullptr : find_primvar_owner(shape, name), "primvars:" + name};
  }

  explicit operator bool() const { return values_ && !values_->numbers.empty(); }
  /// Returns the value at a place. `part` counts within an element of several values.
  [[nodiscard]] dvec4 at(const UsdCorner& place, const dvec4& fallback, size_t part = 0) const;
  /// Returns the number of values at each place.
  [[nodiscard]] size_t element_size() const { return element_size_; }

 private:
  UsdValuePointer values_;
  UsdValuePointer indices_;
  /// The member that selects an element, or null if the primvar is constant.
  size_t UsdCorner::*selector_ = nullptr;
  size_t element_size_ = 1;
};

/// Converts a number from a file to an index. One that is negative or too large gives kNoIndex.
inline uint32_t usd_index(double number) {
  return number >= 0 && number < kNoIndex ? static_cast<uint32_t>(number) : kNoIndex;
}

}  // namespace durer
