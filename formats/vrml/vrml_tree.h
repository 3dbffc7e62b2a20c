// The nodes of VRML (ISO/IEC 14772-1) and X3D (ISO/IEC 19775-1), whichever way they were written.
#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

struct VrmlNode;

struct VrmlPrototype;

/// One file of a scene. Inline nodes and external prototypes bring in others.
struct VrmlFile {
  std::filesystem::path path;
  std::string name;
  /// This is null until the file has been read.
  const VrmlNode* root = nullptr;
  /// The prototypes that the file declares, in order.
  std::vector<const VrmlPrototype*> prototypes;
  /// These come from X3D's UNIT statements.
  double radians_per_unit = 1;
  std::optional<double> metres_per_unit;

  void set_unit(std::string_view category, double factor) {
    if (!(factor > 1e-12 && factor < 1e12)) return;
    if (category == "angle") radians_per_unit = factor;
    if (category == "length") metres_per_unit = factor;
  }
};

struct VrmlField {
  std::vector<double> numbers;
  /// Strings, and bare words such as TRUE.
  std::vector<std::string> words;
  /// Each of these nodes was complete before the node that owns this field, so there are no cycles.
  std::vector<const VrmlNode*> nodes;
  /// In a prototype's body, this may name the interface field that gives the value (IS).
  std::string link;
};

struct VrmlNode {
  std::string type;
  std::string name;
  uint64_t line = 0;
  /// This is null for a node that no file contains.
  const VrmlFile* file = nullptr;
  std::map<std::string, VrmlField, std::less<>> fields;
  /// True if several nodes refer to this one.
  mutable bool is_shared = false;
  /// True if the node or a descendant has a link, so that each instance of the prototype needs its own copy.
  bool has_links = false;
  /// This is set for an instance that cannot be expanded yet, because it has links.
  const VrmlPrototype* prototype = nullptr;

  [[nodiscard]] double radians_per_unit() const { return file != nullptr ? file->radians_per_unit : 1; }

  /// Returns a field, which is empty if it is not given.
  [[nodiscard]] const VrmlField& operator[](std::string_view field) const {
    static const VrmlField kNone;
    const auto found = fields.find(field);
    return found == fields.end() ? kNone : found->second;
  }
  /// Returns a child node, which has no type if it is not given.
  [[nodiscard]] const VrmlNode& child(std::string_view field) const {
    static const VrmlNode kNone;
    return (*this)[field].nodes.empty() ? kNone : *(*this)[field].nodes.front();
  }
  [[nodiscard]] dvec4 vector(std::string_view field, dvec4 fallback) const {
    const std::vector<double>& given = (*this)[field].numbers;
    for (size_t i = 0; i < 4 && i < given.size(); ++i) {
      if (std::abs(given[i]) < 1e30) fallback[static_cast<int>(i)] = given[i];
    }
    return fallback;
  }
  [[nodiscard]] double number(std::string_view field, double fallback) const {
    return vector(field, dvec4(fallback)).x;
  }
  [[nodiscard]] std::string_view word(std::string_view field) const {
    return (*this)[field].words.empty() ? std::string_view() : (*this)[field].words.front();
  }
  /// Every flag that is read is true by default.
  [[nodiscard]] bool flag(std::string_view field) const { return word(field) != "FALSE" && word(field) != "false"; }
  [[nodiscard]] explicit operator bool() const { return !type.empty(); }
};

struct VrmlPrototype {
  std::string name;
  /// The default values of the interface.
  std::map<std::string, VrmlField, std::less<>> defaults;
  /// The first node of the body, which is the only one that is drawn. It is null if the body is empty or was not found.
  const VrmlNode* body = nullptr;
};

/// Owns the nodes of all files of a scene, and expands prototypes.
class VrmlTree {
 public:
  /// Takes a node whose fields are all read, and returns it, or its expansion if it is an instance of a prototype.
  /// Throws FileError.
  const VrmlNode* complete(VrmlNode& node, int depth = 0);
  /// Returns the prototype that an EXTERNPROTO's URLs name, or null.
  const VrmlPrototype* find_external(const VrmlField& urls, const VrmlFile& from) const;

  /// Deques keep the addresses stable.
  std::deque<VrmlNode> nodes;
  std::deque<VrmlPrototype> prototypes;
  /// Reads the file that a URL names, or returns null.
  std::function<const VrmlFile*(std::string_view url, const VrmlFile& from)> open;

 private:
  using Copies = std::map<const VrmlNode*, const VrmlNode*>;
  const VrmlNode* copy_for(const VrmlNode& instance, const VrmlNode& source, Copies& copies, int depth);

  uint64_t copied_nodes_ = 0;
  uint64_t copied_values_ = 0;
};

}  // namespace durer
