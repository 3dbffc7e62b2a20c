#include "helpers/assimp/fbx_facts.h"

#include <set>
#include <span>

#include "helpers/assimp/fbx_records.h"
#include "helpers/channel.h"
#include "renderer/core/math.h"

namespace durer::helper {
namespace {

/// Text files write "Class::name", and binary ones write the name, the bytes 0 and 1, and the class.
std::string name_of(const FbxRecord& object) {
  const std::string_view text = object[1].text;
  if (const size_t end = text.find('\0'); end != std::string_view::npos) return std::string(text.substr(0, end));
  return std::string(text.substr(text.find("::") == std::string_view::npos ? 0 : text.find("::") + 2));
}

std::vector<const aiNode*> real_children_of(const aiNode& node) {
  std::vector<const aiNode*> children;
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
    const std::vector<const aiNode*> below = is_pivot_node(*child) ? real_children_of(*child) : std::vector{child};
    children.insert(children.end(), below.begin(), below.end());
  }
  return children;
}

class FbxDocument {
 public:
  explicit FbxDocument(std::string_view bytes) : root_(read_fbx_records(bytes)) {
    for (const FbxRecord& object : root_.child("Objects").children) objects_[object[0].id] = &object;
    for (const FbxRecord& type : root_.child("Definitions").children)
      templates_[type[0].text] = &type.child("PropertyTemplate");
    for (const FbxRecord& link : root_.child("Connections").children) {
      if (const auto source = objects_.find(link[1].id); source != objects_.end())
        sources_.emplace(link[2].id, Source{source->second, link[3].text});
    }
  }

  [[nodiscard]] const std::vector<FbxRecord>& objects() const { return root_.child("Objects").children; }

  /// Lists the objects of a class that are connected to an object, or to one of its properties, in the file's order.
  [[nodiscard]] std::vector<const FbxRecord*> sources_of(int64_t id, std::string_view type,
                                                         std::string_view property = "") const {
    std::vector<const FbxRecord*> found;
    for (auto [link, end] = sources_.equal_range(id); link != end; ++link) {
      if (link->second.object->name == type && link->second.property == property) found.push_back(link->second.object);
    }
    return found;
  }

  /// Returns a property of the object, or else of its class's template.
  [[nodiscard]] double property(const FbxRecord& object, std::string_view name, double fallback) const {
    const auto defaults = templates_.find(object.name);
    for (const FbxRecord* owner : {&object, defaults != templates_.end() ? defaults->second : &object}) {
      for (const FbxRecord& entry : owner->child("Properties70").children) {
        if (entry[0].text == name && entry.values.size() > 4) return entry[4].number;
      }
    }
    return fallback;
  }

 private:
  struct Source {
    const FbxRecord* object;
    std::string_view property;
  };

  FbxRecord root_;
  std::map<int64_t, const FbxRecord*> objects_;
  std::map<std::string_view, const FbxRecord*> templates_;
  std::multimap<int64_t, Source> sources_;
};

/// The fallbacks are the defaults of the FBX SDK's FbxCamera.
CameraFacts camera_of(const FbxDocument& document, const FbxRecord& attribute) {
  constexpr double kBothAngles = 0;
  constexpr double kHorizontal = 1;
  constexpr double kVertical = 2;
  constexpr double kFocalLength = 3;
  constexpr double kFitsHorizontally = 2;
  constexpr double kMillimetresPerInch = 25.4;
  const auto value = [&](const char* name, double fallback) { return document.property(attribute, name, fallback); };
  const dvec2 film(value("FilmWidth", 0.816), value("FilmHeight", 0.612));
  const double mode = value("ApertureMode", kVertical);
  const bool fits_width = value("GateFit", 0) == kFitsHorizontally || mode == kHorizontal;
  const double aspect = fits_width ? value("AspectWidth", film.x) / value("AspectHeight", film.y) : film.x / film.y;
  const double slope = mode == kFocalLength  ? film.x / aspect * kMillimetresPerInch / 2 / value("FocalLength", 34.89)
                       : mode == kBothAngles ? std::tan(glm::radians(value("FieldOfViewY", 40)) / 2)
                                             : std::tan(glm::radians(value("FieldOfView", 25.115)) / 2) /
                                                   (mode == kHorizontal ? aspect : 1);
  return {.view_angle = 2 * std::atan(slope),
          .half_height = value("CameraProjectionType", 0) == 1 ? value("OrthoZoom", 1) / 2 / aspect : 0,
          .forward = {1, 0, 0}};
}

std::map<std::string, float> shape_weights_of(const FbxDocument& document, const FbxRecord& model) {
  std::map<std::string, float> weights;
  for (const FbxRecord* geometry : document.sources_of(model[0].id, "Geometry")) {
    for (const FbxRecord* deformer : document.sources_of((*geometry)[0].id, "Deformer")) {
      for (const FbxRecord* channel : document.sources_of((*deformer)[0].id, "Deformer")) {
        const std::vector<const FbxRecord*> shapes = document.sources_of((*channel)[0].id, "Geometry");
        if (shapes.empty()) continue;
        const FbxRecord& stored = channel->child("DeformPercent");
        const auto weight = static_cast<float>(
            (stored.values.empty() ? document.property(*channel, "DeformPercent", 0) : stored[0].number) / 100);
        weights[name_of(*channel)] = weights[name_of(*channel) + "." + name_of(*shapes.back())] = weight;
        weights.try_emplace(name_of(*shapes.back()), weight);
      }
    }
  }
  return weights;
}

void warn_of_unapplied(const FbxDocument& document) {
  std::set<std::string> features;
  for (const FbxRecord& object : document.objects()) {
    const std::string_view kind = object[2].text;
    const std::string_view skinning = object.child("SkinningType")[0].text;
    if (object.child("Smoothness")[0].number > 0 || kind == "Subdiv") features.insert("subdivision");
    if (skinning == "DualQuaternion" || skinning == "Blend") features.insert("dual-quaternion skinning");
    if (object.name == "Geometry" && (kind.find("Nurb") != std::string_view::npos || kind == "Patch"))
      features.insert("NURBS geometry");
    if (object.name == "Constraint") features.insert("constraints");
    if (object.name == "LayeredTexture" && document.sources_of(object[0].id, "Texture").size() > 1)
      features.insert("layered textures");
    if (kind == "VertexCacheDeformer") features.insert("vertex caches");
    if (kind == "BlendShapeChannel" && document.sources_of(object[0].id, "Geometry").size() > 1)
      features.insert("in-between blend shapes");
    if (object.name == "AnimationCurveNode" && name_of(object) == "Visibility" &&
        !document.sources_of(object[0].id, "AnimationCurve", "d|Visibility").empty())
      features.insert("animated visibility");
  }
  for (const std::string& feature : features) warn("it uses " + feature + ", which Durer does not apply");
}

/// Names need not be unique, so models are matched to assimp's nodes by their order in the tree.
class FactReader {
 public:
  explicit FactReader(const FbxDocument& document) : document_(document) {}

  SceneFacts read(const aiNode& root) && {
    visit(0, root, false, false);
    for (const auto& [model, node] : nodes_) {
      std::optional<CameraFacts>& camera = facts_[node].camera;
      if (!camera) continue;
      for (const FbxRecord* target : document_.sources_of((*model)[0].id, "Model", "LookAtProperty")) {
        if (nodes_.count(target) > 0) camera->target = nodes_.at(target);
      }
    }
    return std::move(facts_);
  }

 private:
  void visit(int64_t parent, const aiNode& node, bool is_parent_hidden, bool is_lod_group) {
    const std::vector<const FbxRecord*> models = document_.sources_of(parent, "Model");
    const std::vector<const aiNode*> children = real_children_of(node);
    if (models.size() != children.size())
      return warn("the visibility and the cameras of some of its objects could not be read");
    for (size_t i = 0; i < models.size(); ++i) {
      const FbxRecord& model = *models[i];
      NodeFacts& own = facts_[nodes_[&model] = children[i]];
      own.name = name_of(model);
      // Only the first and finest level of an LOD group is shown.
      own.is_hidden = document_.property(model, "Visibility", 1) == 0 || document_.property(model, "Show", 1) == 0 ||
                      (is_lod_group && i > 0) ||
                      (is_parent_hidden && document_.property(model, "Visibility Inheritance", 1) != 0);
      own.shape_weights = shape_weights_of(document_, model);
      for (const FbxRecord* attribute : document_.sources_of(model[0].id, "NodeAttribute")) {
        if ((*attribute)[2].text == "Camera") own.camera = camera_of(document_, *attribute);
      }
      visit(model[0].id, *children[i], own.is_hidden, model[2].text == "LodGroup");
    }
  }

  const FbxDocument& document_;
  std::map<const FbxRecord*, const aiNode*> nodes_;
  SceneFacts facts_;
};

}  // namespace

SceneFacts read_fbx_facts(std::string_view bytes, const aiScene& scene) {
  const FbxDocument document(bytes);
  warn_of_unapplied(document);
  return FactReader(document).read(*scene.mRootNode);
}

}  // namespace durer::helper
