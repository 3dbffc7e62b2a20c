#include "formats/usd/convert/usd_primvar.h"

#include <algorithm>

namespace durer {

const UsdPrim* find_primvar_owner(const UsdPrim& shape, const std::string& name) {
  const std::string property = "primvars:" + name;
  for (const UsdPrim* prim = &shape; prim != nullptr; prim = prim->parent) {
    const UsdAttribute attribute = prim->attribute(property);
    if (attribute && !attribute.is_blocked())
      return prim == &shape || prim->metadata(property, "interpolation").text("constant") == "constant" ? prim
                                                                                                        : nullptr;
  }
  return nullptr;
}

UsdPrimvar::UsdPrimvar(const UsdStage& stage, const UsdPrim* owner, const std::string& property,
                       const char* default_interpolation) {
  if (owner == nullptr) return;
  values_ = stage.value(*owner, property);
  indices_ = stage.held_value(*owner, property + ":indices");
  const std::string interpolation = owner->metadata(property, "interpolation").text(default_interpolation);
  if (interpolation != "constant")
    selector_ = interpolation == "uniform"       ? &UsdCorner::face
                : interpolation == "faceVarying" ? &UsdCorner::corner
                                                 : &UsdCorner::point;
  element_size_ = std::clamp<size_t>(usd_index(owner->metadata(property, "elementSize").number(1)), 1,
                                     std::max<size_t>(values_->size(), 1));
}

dvec4 UsdPrimvar::at(const UsdCorner& place, const dvec4& fallback, size_t part) const {
  if (!values_) return fallback;
  size_t element = selector_ != nullptr ? place.*selector_ : 0;
  if (!indices_->numbers.empty())
    element = element < indices_->numbers.size() ? usd_index(indices_->numbers[element]) : kNoIndex;
  return element == kNoIndex ? fallback : values_->vector(element * element_size_ + part, fallback);
}

}  // namespace durer
