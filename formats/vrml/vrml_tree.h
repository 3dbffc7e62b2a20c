// The nodes of VRML (ISO/IEC 14772-1) and X3D (ISO/IEC 19775-1), whichever way they were written.
#pragma once

#include <deque>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

struct VrmlNode;

struct VrmlField {
  std::vector<double> numbers;
  /// Strings, and bare words such as TRUE.
  std::vector<std::string> words;
  /// Each of these nodes was complete before the node that owns this field, so there are no cycles.
  std::vector<const VrmlNode*> nodes;
};

struct VrmlNode {
  std::string type;
  std::string name;
  uint64_t line = 0;
  std::map<std::string, VrmlField, std::less<>> fields;
  /// True if a USE refers to the node.
  bool is_shared = false;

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

struct VrmlTree {
  /// A deque keeps the nodes' addresses stable.
  std::deque<VrmlNode> nodes;
  const VrmlNode* root = nullptr;
};

}  // namespace durer
