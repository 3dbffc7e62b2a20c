// The tree of composed prims.
#pragma once

#include <deque>
#include <map>
#include "formats/usd/stage/usd_index.h"

namespace durer {

class UsdStage {
 public:
  /// Composes the whole stage, with every payload loaded. Throws FileError or Cancelled.
  UsdStage(const std::filesystem::path& path, FileSource& source, Warnings& warnings, const Progress& progress);

  [[nodiscard]] const UsdPrim& root() const { return prims_.front(); }
  [[nodiscard]] const UsdFile& root_file() const { return *root_file_; }
  /// Returns the prim at a path, or that has the property at a path, or null.
  [[nodiscard]] const UsdPrim* prim_at(std::string_view path) const;
  /// Returns the prim that is the first target of a relationship, or null.
  [[nodiscard]] const UsdPrim* target_of(const UsdPrim& prim, std::string_view relationship) const;
  /// Returns an attribute's value at the start. The caller must keep the pointer while it uses the value.
  [[nodiscard]] UsdValuePointer value(const UsdPrim& prim, std::string_view attribute) const {
    return prim.attribute(attribute).at(start);
  }
  /// Returns a value that must not be interpolated, such as an array of indices.
  [[nodiscard]] UsdValuePointer held_value(const UsdPrim& prim, std::string_view attribute) const {
    return prim.attribute(attribute).at(start, UsdBlend::Held);
  }
  [[nodiscard]] std::string token(const UsdPrim& prim, std::string_view attribute,
                                  const std::string& fallback = "") const {
    return value(prim, attribute)->text(fallback);
  }
  [[nodiscard]] double number(const UsdPrim& prim, std::string_view attribute, double fallback) const {
    return value(prim, attribute)->number(fallback);
  }

  UsdFiles files;
  std::vector<VariantSet> variant_sets;
  /// The time code at which the stage opens.
  double start = 0;

 private:
  void add_children(UsdPrim& parent, const UsdIndex& index, int depth, UsdComposer& composer, const Progress& progress);

  const UsdFile* root_file_ = nullptr;
  std::deque<UsdPrim> prims_;
  std::map<std::pair<const UsdPrim*, std::string_view>, const UsdPrim*> by_name_;
};

}  // namespace durer
