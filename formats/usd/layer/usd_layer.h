// The contents of one USD file, before composition (AOUSD Core Specification 1.0.1).
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>
#include "renderer/core/math.h"

namespace durer {

/// A value of any type. Tuples, matrices and arrays are flattened, and a quaternion has its real part last.
struct UsdValue {
  std::vector<double> numbers;
  /// Strings, tokens and asset paths.
  std::vector<std::string> texts;
  /// The count of numbers in one element.
  size_t width = 1;
  /// True for the value None, which hides weaker opinions.
  bool is_blocked = false;

  [[nodiscard]] size_t size() const { return numbers.size() / width; }
  [[nodiscard]] double number(double fallback) const { return numbers.empty() ? fallback : numbers.front(); }
  [[nodiscard]] std::string text(const std::string& fallback = "") const {
    return texts.empty() ? fallback : texts.front();
  }
  /// Returns an element. Whatever it lacks is taken from `fallback`.
  [[nodiscard]] dvec4 vector(size_t index, dvec4 fallback = dvec4(0)) const {
    for (size_t i = 0; index < size() && i < std::min<size_t>(width, 4); ++i)
      fallback[static_cast<int>(i)] = numbers[index * width + i];
    return fallback;
  }
  /// Returns a matrix for column vectors, or the identity if there is none.
  [[nodiscard]] dmat4 matrix(size_t index) const {
    dmat4 result(1);
    for (int i = 0; width == 16 && index < size() && i < 16; ++i)
      result[i / 4][i % 4] = numbers[index * width + static_cast<size_t>(i)];
    return result;
  }
};
using UsdValuePointer = std::shared_ptr<const UsdValue>;
/// A binary file's values are decoded when they are asked for. That may throw FileError.
using UsdStoredValue = std::function<UsdValuePointer()>;
using UsdMetadata = std::map<std::string, UsdStoredValue, std::less<>>;

/// The map from a layer's time codes to those of the layer that uses it.
struct UsdTimeOffset {
  double offset = 0;
  double scale = 1;

  [[nodiscard]] double operator()(double time) const { return offset + scale * time; }
  [[nodiscard]] UsdTimeOffset operator*(const UsdTimeOffset& inner) const {
    return {(*this)(inner.offset), scale * inner.scale};
  }
  bool operator==(const UsdTimeOffset&) const = default;
};

/// The target of a sublayer, a composition arc, a relationship or a connection. A name in a list is stored as its path.
struct UsdTarget {
  std::string asset;
  std::string path;
  UsdTimeOffset time;
  /// This is not part of the file. Composition sets it to the index of the opinion that has the target.
  size_t origin = 0;
};

/// One layer's edits to a list.
struct UsdListEdit {
  std::optional<std::vector<UsdTarget>> replacement;
  std::vector<UsdTarget> prepended;
  std::vector<UsdTarget> appended;
  std::vector<UsdTarget> deleted;

  [[nodiscard]] bool is_empty() const {
    return !replacement && prepended.empty() && appended.empty() && deleted.empty();
  }
  /// Edits the result of the weaker opinions. adapt(target) gives a target as the list holds it.
  void apply(std::vector<UsdTarget>& list, const std::function<UsdTarget(UsdTarget)>& adapt) const;
};

struct UsdProperty {
  UsdStoredValue value;
  /// True if the value is None.
  bool is_blocked = false;
  /// The times are in increasing order.
  std::vector<std::pair<double, UsdStoredValue>> samples;
  /// A relationship's targets, or an attribute's connections.
  UsdListEdit targets;
  UsdMetadata metadata;
};

/// The values are those of the binary format.
enum class UsdSpecifier : uint8_t { Def, Over, Class };

/// The lists of a spec. The arcs are in order of strength.
enum UsdList : uint8_t { kUsdInherits, kUsdVariantSets, kUsdReferences, kUsdPayloads, kUsdSpecializes, kUsdLists };

/// One layer's opinions about a prim, a variant or the layer itself.
struct UsdSpec {
  UsdSpecifier specifier = UsdSpecifier::Over;
  std::string type;
  std::vector<std::string> children;
  std::map<std::string, UsdProperty, std::less<>> properties;
  UsdMetadata metadata;
  std::map<UsdList, UsdListEdit> lists;
  /// For each variant set, the selection and the variants that this spec defines.
  std::map<std::string, std::string> selections;
  std::map<std::string, std::vector<std::string>> variants;
};

struct UsdLayer {
  /// The root's path is empty. A child adds "/name", and a variant adds "{set=name}".
  std::map<std::string, UsdSpec> specs{{"", {}}};
  std::vector<UsdTarget> sublayers;
  /// The names of features that the layer uses and that are not supported.
  std::vector<std::string> unsupported;

  /// Returns one of the layer's own metadata, or an empty value.
  [[nodiscard]] UsdValue setting(std::string_view name) const;
  /// Adds to `unsupported` if this is the name of such a field.
  void note_field(std::string_view name);
};

/// Returns a path without its variant selections.
std::string without_variants(std::string_view path);
/// Returns true if `path` is `root`, or a prim or a property below it.
bool is_within_path(std::string_view path, std::string_view root);

/// These throw FileError.
UsdLayer parse_usd_text(std::string_view text, const std::string& file);
UsdLayer parse_usd_crate(std::string bytes, const std::string& file);

}  // namespace durer
