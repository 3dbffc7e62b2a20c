#include <algorithm>

#include "formats/files/limits.h"
#include "formats/vrml/vrml_parsers.h"
#include "formats/vrml/vrml_transform.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

class Vrml1Converter {
 public:
  Vrml1Converter(VrmlTree& tree, const VrmlFile& file) : tree_(tree), source_(file), file_(file.name) {}

  const VrmlNode* convert_root() {
    State state;
    VrmlNode& root = add("Group");
    visit(*source_.root, state, root, 0);
    return &root;
  }

 private:
  struct State {
    dmat4 transform{1};
    /// The latest node of each type.
    std::map<std::string_view, const VrmlNode*> latest;

    const VrmlNode& operator[](std::string_view type) const {
      static const VrmlNode kNone;
      const auto found = latest.find(type);
      return found == latest.end() ? kNone : *found->second;
    }
  };

  VrmlNode& add(const std::string& type) { return tree_.nodes.emplace_back(VrmlNode{type, "", 0, &source_}); }

  /// A USE is walked again, since the state may differ.
  void visit(const VrmlNode& node, State& state, VrmlNode& parent, int depth) {
    if (depth > kDeepestParts || ++visits_ > kMaxPartCopies)
      throw FileError(file_, "it has more copies of parts than the limit of " + with_thousands(kMaxPartCopies) +
                                 ", or they are nested more than " + std::to_string(kDeepestParts) + " deep");
    const auto is = [&](std::initializer_list<std::string_view> types) {
      return std::find(types.begin(), types.end(), node.type) != types.end();
    };
    if (is({"Separator", "WWWAnchor"})) {
      State own = state;
      VrmlNode& group = node.name.empty() ? parent : add("Group");
      if (&group != &parent) group.name = node.name;
      for (const VrmlNode* child : node["children"].nodes) visit(*child, own, group, depth + 1);
      if (&group != &parent) parent.fields["children"].nodes.push_back(&group);
    } else if (is({"Group", "TransformSeparator", "Switch", "LOD"})) {
      visit_group(node, state, parent, depth);
    } else if (is({"Transform", "MatrixTransform", "Translation", "Rotation", "Scale"})) {
      state.transform *= transform_of(node);
    } else if (is({"Coordinate3", "Normal", "NormalBinding", "Material", "MaterialBinding", "Texture2",
                   "TextureCoordinate2", "ShapeHints"})) {
      state.latest[node.type] = &node;
    } else if (is({"WWWInline"})) {
      VrmlNode& link = add("Inline");
      link.fields["url"] = node["name"];
      parent.fields["children"].nodes.push_back(placed(link, state));
    } else {
      const bool is_shape = is({"IndexedFaceSet", "IndexedLineSet", "PointSet", "Cube", "Sphere", "Cone", "Cylinder"});
      parent.fields["children"].nodes.push_back(is_shape ? placed_shape(node, state) : &node);
    }
  }

  void visit_group(const VrmlNode& node, State& state, VrmlNode& parent, int depth) {
    constexpr double kAllChildren = -3;
    const double chosen = node.type == "Switch" ? node.number("whichChild", -1) : node.type == "LOD" ? 0 : kAllChildren;
    const dmat4 before = state.transform;
    double index = 0;
    for (const VrmlNode* child : node["children"].nodes) {
      if (index++ == chosen || chosen == kAllChildren) visit(*child, state, parent, depth + 1);
    }
    if (node.type == "TransformSeparator") state.transform = before;
  }

  const VrmlNode* placed_shape(const VrmlNode& source, const State& state) {
    VrmlNode& appearance = add("Appearance");
    appearance.fields["material"].nodes = {&state["Material"]};
    appearance.fields["texture"].nodes = {&state["Texture2"]};
    VrmlNode& shape = add("Shape");
    shape.fields["appearance"].nodes = {&appearance};
    shape.fields["geometry"].nodes = {geometry_from(source, state)};
    return placed(shape, state);
  }

  const VrmlNode* placed(const VrmlNode& node, const State& state) {
    if (state.transform == dmat4(1)) return &node;
    VrmlNode& holder = add("Transform");
    for (int i = 0; i < 16; ++i) holder.fields["matrix"].numbers.push_back(state.transform[i / 4][i % 4]);
    holder.fields["children"].nodes = {&node};
    return &holder;
  }

  const VrmlNode* geometry_from(const VrmlNode& source, const State& state) {
    for (const auto& [name, field] : source.fields) numbers_copied_ += field.numbers.size() + field.words.size();
    if (numbers_copied_ > kMaxPrimitives)
      throw FileError(file_,
                      "its copies of shapes have more corners than the limit of " + with_thousands(kMaxPrimitives));
    VrmlNode& geometry = tree_.nodes.emplace_back(source);
    geometry.is_shared = false;
    if (source.type == "Cube") {
      geometry.type = "Box";
      geometry.fields["size"].numbers = {source.number("width", 2), source.number("height", 2),
                                         source.number("depth", 2)};
    }
    geometry.fields["coord"].nodes = {&state["Coordinate3"]};
    geometry.fields["texCoord"].nodes = {&state["TextureCoordinate2"]};
    constexpr double kDefaultCreaseAngle = 0.5;
    geometry.fields["creaseAngle"].numbers = {state["ShapeHints"].number("creaseAngle", kDefaultCreaseAngle)};
    geometry.fields["texCoordIndex"] = source["textureCoordIndex"];
    if (state["ShapeHints"].word("vertexOrdering") == "CLOCKWISE") geometry.fields["ccw"].words = {"FALSE"};
    const auto bind = [&](const std::string& name, const VrmlNode& values, std::string_view binding,
                          const char* indices) {
      geometry.fields[name].nodes = {&values};
      geometry.fields[name + "PerVertex"].words = {binding.starts_with("PER_VERTEX") ? "TRUE" : "FALSE"};
      geometry.fields[name + "Index"] = binding.ends_with("INDEXED") ? source[indices] : VrmlField{};
    };
    const std::string_view normals = state["NormalBinding"].word("value");
    if (normals != "OVERALL")
      bind("normal", state["Normal"], normals.starts_with("PER_") ? normals : "PER_VERTEX_INDEXED", "normalIndex");
    if (const std::string_view colours = state["MaterialBinding"].word("value"); colours.starts_with("PER_"))
      bind("color", state["Material"], colours, "materialIndex");
    return &geometry;
  }

  VrmlTree& tree_;
  const VrmlFile& source_;
  const std::string& file_;
  uint64_t visits_ = 0;
  uint64_t numbers_copied_ = 0;
};

}  // namespace

void convert_from_vrml1(VrmlFile& file, VrmlTree& tree) { file.root = Vrml1Converter(tree, file).convert_root(); }

}  // namespace durer
