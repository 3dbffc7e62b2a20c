#include <algorithm>

#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/text/numbers.h"
#include "formats/vrml/vrml_parsers.h"
#include "formats/xml/xml.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

/// Returns the default containerField of an element.
std::string_view usual_field_of(std::string_view type, std::string_view parent) {
  for (const auto& [start, field] : {std::pair{"Appearance", "appearance"},
                                     {"Coordinate", "coord"},
                                     {"Normal", "normal"},
                                     {"Color", "color"},
                                     {"TextureCoordinate", "texCoord"},
                                     {"TextureTransform", "textureTransform"},
                                     {"Metadata", "metadata"}}) {
    if (type.starts_with(start) && !type.ends_with("Interpolator")) return field;
  }
  if (type.ends_with("Material")) return "material";
  if (type.ends_with("Texture")) return "texture";
  return parent == "Shape" ? "geometry" : "children";
}

VrmlField field_from(std::string_view text) {
  VrmlField field;
  text = trim(text);
  if (text.starts_with('"')) {
    const auto pieces = split(text, '"');
    for (const std::string_view piece : pieces) {
      if (piece.find_first_not_of(", ") != std::string_view::npos) field.words.emplace_back(piece);
    }
    return field;
  }
  for (std::string_view rest = text; !rest.empty();) {
    const size_t end = std::min(rest.find_first_of(" ,\t\r\n"), rest.size());
    if (end > 0) field.numbers.push_back(number_in(rest.substr(0, end)));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  if (!field.numbers.empty() && std::isnan(field.numbers.back())) field.words.emplace_back(text);
  return field;
}

class X3dParser {
 public:
  X3dParser(const std::string& file, VrmlTree& tree, const Progress& progress)
      : file_(file), tree_(tree), progress_(progress) {}

  const VrmlNode* read(pugi::xml_node element, int depth) {
    progress_.throw_if_cancelled();
    if (depth > kDeepestParts)
      throw FileError(file_, "nodes are nested more than " + std::to_string(kDeepestParts) + " deep");
    if (const std::string_view used = attribute_named(element, "USE"); !used.empty()) {
      const auto found = named_.find(used);
      if (found == named_.end()) return &tree_.nodes.emplace_back(VrmlNode{"USE"});
      found->second->is_shared = true;
      return found->second;
    }
    VrmlNode& node = tree_.nodes.emplace_back(
        VrmlNode{std::string(local_name(element.name())), std::string(attribute_named(element, "DEF"))});
    for (const pugi::xml_attribute attribute : element.attributes())
      node.fields[attribute.name()] = field_from(attribute.value());
    for (const pugi::xml_node child : element.children()) {
      if (child.type() != pugi::node_element) continue;
      const std::string_view stated = attribute_named(child, "containerField");
      const std::string field(stated.empty() ? usual_field_of(local_name(child.name()), node.type) : stated);
      const VrmlNode* own = read(child, depth + 1);
      node.fields[field].nodes.push_back(own);
    }
    if (!node.name.empty()) named_[node.name] = &node;
    return &node;
  }

 private:
  const std::string& file_;
  VrmlTree& tree_;
  const Progress& progress_;
  std::map<std::string, VrmlNode*, std::less<>> named_;
};

}  // namespace

VrmlTree parse_x3d(std::istream& stream, const std::string& file, Progress& progress) {
  const XmlFile xml(all_bytes(stream), file);
  const pugi::xml_node scene = child_named(xml.root(), "Scene");
  if (!scene) throw FileError(file, "it has no Scene element");
  VrmlTree tree;
  tree.root = X3dParser(file, tree, progress).read(scene, 0);
  return tree;
}

}  // namespace durer
