#include "formats/vrml/vrml_tree.h"

#include <algorithm>

#include "formats/files/limits.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {

const VrmlNode* VrmlTree::complete(VrmlNode& node, int depth) {
  node.has_links = std::any_of(node.fields.begin(), node.fields.end(), [](const auto& entry) {
    const VrmlField& field = entry.second;
    return !field.link.empty() ||
           std::any_of(field.nodes.begin(), field.nodes.end(), [](const VrmlNode* child) { return child->has_links; });
  });
  if (node.prototype == nullptr || node.prototype->body == nullptr || node.has_links) return &node;
  Copies copies;
  const VrmlNode* expansion = copy_for(node, *node.prototype->body, copies, depth + 1);
  // Only a copy belongs to this instance alone, and so can take its name.
  if (!node.name.empty() && expansion == &nodes.back()) nodes.back().name = node.name;
  return expansion;
}

const VrmlNode* VrmlTree::copy_for(const VrmlNode& instance, const VrmlNode& source, Copies& copies, int depth) {
  /// The number of values that all instances may copy. Each takes 8 bytes or more.
  constexpr uint64_t kMaxCopiedValues = 100'000'000;
  if (const auto known = copies.find(&source); known != copies.end() || !source.has_links) {
    const VrmlNode* shared = known != copies.end() ? known->second : &source;
    shared->is_shared = true;
    return shared;
  }
  if (depth > kDeepestParts || ++copied_nodes_ > kMaxPartCopies || copied_values_ > kMaxCopiedValues)
    throw FileError(instance.file->name, instance.line,
                    "its prototypes expand to more than " + with_thousands(kMaxPartCopies) + " nodes or " +
                        with_thousands(kMaxCopiedValues) + " values, or are nested more than " +
                        std::to_string(kDeepestParts) + " deep");
  VrmlNode copy = source;
  for (auto entry = copy.fields.begin(); entry != copy.fields.end();) {
    VrmlField& field = entry->second;
    if (field.link.empty()) {
      for (const VrmlNode*& child : field.nodes) child = copy_for(instance, *child, copies, depth + 1);
    } else {
      const auto& values = instance.fields.count(field.link) > 0 ? instance.fields : instance.prototype->defaults;
      const auto value = values.find(field.link);
      // A link to an event has no value, so the field keeps its own default.
      if (value == values.end()) {
        entry = copy.fields.erase(entry);
        continue;
      }
      field = value->second;
    }
    copied_values_ += 1 + field.numbers.size() + field.words.size() + field.nodes.size();
    ++entry;
  }
  return copies[&source] = complete(nodes.emplace_back(std::move(copy)), depth);
}

const VrmlPrototype* VrmlTree::find_external(const VrmlField& urls, const VrmlFile& from) const {
  for (const std::string_view url : urls.words) {
    const size_t mark = url.find('#');
    const VrmlFile* file = open(url.substr(0, mark), from);
    if (file == nullptr) continue;
    for (const VrmlPrototype* prototype : file->prototypes) {
      if (mark == std::string_view::npos || prototype->name == url.substr(mark + 1)) return prototype;
    }
  }
  return nullptr;
}

}  // namespace durer
