// A prim's transform, from its stack of operations.
#pragma once

#include <vector>
#include "formats/usd/stage/usd_prim.h"

namespace durer {

class UsdTransform {
 public:
  explicit UsdTransform(const UsdPrim& prim);

  /// Returns the transform to the parent's coordinates, even if the prim resets the stack.
  [[nodiscard]] dmat4 at(double time) const;
  /// Returns, in any order, the time codes between which the transform can be interpolated as a translation, a rotation
  /// and a scale. It is empty if the transform is constant.
  [[nodiscard]] std::vector<double> key_times() const;

 private:
  struct Operation {
    std::string kind;
    UsdAttribute attribute;
    bool is_inverted;
  };

  std::vector<Operation> operations_;
  /// If the prim ignores its ancestors, these are their transforms up to the first that does so too.
  std::vector<UsdTransform> undone_;
  bool resets_ = false;
};

}  // namespace durer
