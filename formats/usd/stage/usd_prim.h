// A composed prim, and the resolution of its values.
#pragma once

#include <memory>
#include <string>
#include <vector>
#include "formats/usd/stage/usd_files.h"

namespace durer {

/// The map from the paths on one side of a composition arc to those on the other, and on from there to the stage's.
struct UsdPathMap {
  std::string source;
  std::string target;
  /// True if paths outside `source` stay as they are. Otherwise they have no meaning beyond the arc.
  bool keeps_others = true;
  std::shared_ptr<const UsdPathMap> outer;

  /// Both return an empty path if there is none.
  [[nodiscard]] std::string across(const std::string& path) const;
  [[nodiscard]] std::string to_stage(std::string path) const;
};

struct UsdOpinion {
  const UsdSpec* spec = nullptr;
  const UsdFile* file = nullptr;
  UsdTimeOffset time;
  /// This is null in the stage's own layers.
  std::shared_ptr<const UsdPathMap> paths;
};

/// How numbers are interpolated between samples.
enum class UsdBlend : uint8_t { Held, Linear, Rotation };

/// The opinion that gives an attribute its value.
class UsdAttribute {
 public:
  UsdAttribute() = default;
  UsdAttribute(const UsdProperty& property, const UsdOpinion& opinion) : property_(&property), opinion_(&opinion) {}

  explicit operator bool() const { return property_ != nullptr; }
  /// Returns the value at a time code of the stage. It is empty if there is none.
  [[nodiscard]] UsdValuePointer at(double time, UsdBlend blend = UsdBlend::Linear) const;
  /// Returns the times of the samples in increasing order, or nothing if the value is constant.
  [[nodiscard]] std::vector<double> times() const;
  [[nodiscard]] bool is_blocked() const {
    return property_ != nullptr && property_->is_blocked && property_->samples.empty();
  }
  [[nodiscard]] bool varies() const { return property_ != nullptr && property_->samples.size() > 1; }
  /// Returns the layer against which an asset path is resolved.
  [[nodiscard]] const UsdFile& file() const { return *opinion_->file; }
  /// Appends bytes that are equal for two attributes only if their values are.
  void add_identity(std::string& key) const;

 private:
  const UsdProperty* property_ = nullptr;
  const UsdOpinion* opinion_ = nullptr;
};

struct UsdPrim {
  std::string name;
  std::string type;
  UsdSpecifier specifier = UsdSpecifier::Over;
  const UsdPrim* parent = nullptr;
  /// Inactive prims are left out.
  std::vector<const UsdPrim*> children;
  /// The strongest is first.
  std::vector<UsdOpinion> opinions;

  [[nodiscard]] std::string path() const { return parent == nullptr ? "" : parent->path() + "/" + name; }
  [[nodiscard]] UsdAttribute attribute(std::string_view property) const;
  /// Returns a field of a property's metadata, or with an empty `property` of the prim's. It is empty if there is none.
  [[nodiscard]] UsdValue metadata(std::string_view property, std::string_view field) const;
  /// Returns the stage paths of a relationship's targets or an attribute's connections.
  [[nodiscard]] std::vector<std::string> targets(std::string_view property) const;
  /// Lists the properties whose names start with a prefix, in alphabetical order.
  [[nodiscard]] std::vector<std::string> properties_under(std::string_view prefix) const;
};

}  // namespace durer
