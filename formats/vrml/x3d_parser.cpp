#include <algorithm>
#include <utility>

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
                                     {"MultiTextureCoordinate", "texCoord"},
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
    if (end > 0) field.numbers.push_back(vrml_number(rest.substr(0, end)));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  if (!field.numbers.empty() && std::isnan(field.numbers.back())) field.words.emplace_back(text);
  return field;
}

class X3dParser {
 public:
  X3dParser(VrmlFile& file, VrmlTree& tree, const Progress& progress) : file_(file), tree_(tree), progress_(progress) {}

  const VrmlNode* read(pugi::xml_node element, int depth) {
    check_depth(depth);
    if (const std::string_view used = attribute_named(element, "USE"); !used.empty()) {
      const auto found = named_.find(used);
      if (found == named_.end()) return &tree_.nodes.emplace_back(VrmlNode{"USE", "", 0, &file_});
      found->second->is_shared = true;
      return found->second;
    }
    VrmlNode& node = tree_.nodes.emplace_back(
        VrmlNode{std::string(local_name(element.name())), std::string(attribute_named(element, "DEF")), 0, &file_});
    if (node.type == "ProtoInstance") {
      node.type = attribute_named(element, "name");
      if (const auto found = prototypes_.find(node.type); found != prototypes_.end()) node.prototype = found->second;
    } else {
      for (const pugi::xml_attribute attribute : element.attributes())
        node.fields[attribute.name()] = field_from(attribute.value());
    }
    for (const pugi::xml_node child : element.children()) {
      if (child.type() == pugi::node_element) read_member(child, node, depth + 1);
    }
    const VrmlNode* whole = tree_.complete(node);
    if (!node.name.empty()) named_[node.name] = whole;
    return whole;
  }

 private:
  void check_depth(int depth) const {
    progress_.throw_if_cancelled();
    if (depth > kDeepestParts)
      throw FileError(file_.name, "nodes are nested more than " + std::to_string(kDeepestParts) + " deep");
  }

  void read_member(pugi::xml_node element, VrmlNode& node, int depth) {
    const std::string_view kind = local_name(element.name());
    if (read_declaration(element, depth)) return;
    if (kind == "IS") {
      for_each_child(element, "connect", [&](pugi::xml_node link) {
        node.fields[std::string(attribute_named(link, "nodeField"))].link = attribute_named(link, "protoField");
      });
    } else if (kind == "fieldValue") {
      node.fields[std::string(attribute_named(element, "name"))] = read_value(element, depth);
    } else {
      const VrmlNode* child = read(element, depth);
      const std::string_view stated = attribute_named(element, "containerField");
      node.fields[std::string(stated.empty() ? usual_field_of(child->type, node.type) : stated)].nodes.push_back(child);
    }
  }

  /// Reads the value attribute and the child nodes of a field, a fieldValue or a ProtoBody.
  VrmlField read_value(pugi::xml_node element, int depth) {
    VrmlField field = field_from(attribute_named(element, "value"));
    for (const pugi::xml_node child : element.children()) {
      if (child.type() == pugi::node_element && !read_declaration(child, depth + 1))
        field.nodes.push_back(read(child, depth + 1));
    }
    return field;
  }

  /// Returns false if the element does not declare a prototype.
  bool read_declaration(pugi::xml_node element, int depth) {
    check_depth(depth);
    const std::string_view kind = local_name(element.name());
    if (kind != "ProtoDeclare" && kind != "ExternProtoDeclare") return false;
    const std::string name(attribute_named(element, "name"));
    if (kind == "ExternProtoDeclare") {
      prototypes_[name] = tree_.find_external(field_from(attribute_named(element, "url")), file_);
      return true;
    }
    VrmlPrototype& prototype = tree_.prototypes.emplace_back(VrmlPrototype{name});
    for_each_child(child_named(element, "ProtoInterface"), "field", [&](pugi::xml_node field) {
      prototype.defaults[std::string(attribute_named(field, "name"))] = read_value(field, depth);
    });
    auto outer_names = std::exchange(named_, {});
    const VrmlField body = read_value(child_named(element, "ProtoBody"), depth);
    named_ = std::move(outer_names);
    if (!body.nodes.empty()) prototype.body = body.nodes.front();
    file_.prototypes.push_back(prototypes_[name] = &prototype);
    return true;
  }

  VrmlFile& file_;
  VrmlTree& tree_;
  const Progress& progress_;
  std::map<std::string, const VrmlNode*, std::less<>> named_;
  std::map<std::string, const VrmlPrototype*> prototypes_;
};

}  // namespace

void parse_x3d(std::istream& stream, VrmlFile& file, VrmlTree& tree, Progress& progress) {
  const XmlFile xml(all_bytes(stream), file.name);
  const pugi::xml_node scene = child_named(xml.root(), "Scene");
  if (!scene) throw FileError(file.name, "it has no Scene element");
  for_each_child(child_named(xml.root(), "head"), "unit", [&](pugi::xml_node unit) {
    file.set_unit(attribute_named(unit, "category"), number_in(trim(attribute_named(unit, "conversionFactor"))));
  });
  file.root = X3dParser(file, tree, progress).read(scene, 0);
}

}  // namespace durer
