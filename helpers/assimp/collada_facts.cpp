#include "helpers/assimp/collada_facts.h"

#include <pugixml.hpp>
#include <span>
#include <sstream>
#include <vector>

#include "renderer/core/math.h"

namespace durer::helper {
namespace {

/// A camera gives its width, its height, or one of them and its aspect ratio.
CameraFacts camera_of(pugi::xml_node camera) {
  const pugi::xml_node optics = camera.child("optics").child("technique_common");
  const pugi::xml_node parallel = optics.child("orthographic");
  const pugi::xml_node source = parallel.empty() ? optics.child("perspective") : parallel;
  const auto value = [&](const char* name) { return source.child(name).text().as_double(); };
  const double aspect = value("aspect_ratio") > 0 ? value("aspect_ratio") : 1;
  if (!parallel.empty()) return {.half_height = value("ymag") > 0 ? value("ymag") : value("xmag") / aspect};
  return {.view_angle = value("yfov") > 0 ? glm::radians(value("yfov"))
                                          : 2 * std::atan(std::tan(glm::radians(value("xfov")) / 2) / aspect)};
}

class ElementFinder final : public pugi::xml_tree_walker {
 public:
  bool for_each(pugi::xml_node& element) override {
    const std::string_view name = element.name();
    if (name == "node" || name == "visual_scene") nodes.push_back(element);
    if (name == "skin") skins.push_back(element);
    if (name == "camera") cameras[std::string("#") + element.attribute("id").value()] = element;
    return true;
  }

  std::vector<pugi::xml_node> nodes;
  std::vector<pugi::xml_node> skins;
  std::map<std::string, pugi::xml_node> cameras;
};

}  // namespace

ColladaFacts::ColladaFacts(std::string& bytes) {
  pugi::xml_document document;
  // If this fails, assimp says why.
  if (!document.load_buffer(bytes.data(), bytes.size())) return;
  ElementFinder found;
  document.traverse(found);
  bool is_changed = false;
  for (pugi::xml_node skin : found.skins) {
    if (!skin.child("bind_shape_matrix").empty()) continue;
    skin.prepend_child("bind_shape_matrix").text() = "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1";
    is_changed = true;
  }
  for (pugi::xml_node node : found.nodes) {
    NodeFacts facts{.name = ""};
    for (const char* attribute : {"sid", "id", "name"}) {
      if (*node.attribute(attribute).value() != '\0') facts.name = node.attribute(attribute).value();
    }
    if (const auto camera = found.cameras.find(node.child("instance_camera").attribute("url").value());
        camera != found.cameras.end())
      facts.camera = camera_of(camera->second);
    if (node.attribute("id").empty()) {
      node.append_attribute("id") = ("durer-node-" + std::to_string(by_id_.size())).c_str();
      is_changed = true;
    }
    by_id_.try_emplace(node.attribute("id").value(), std::move(facts));
  }
  if (!is_changed) return;
  std::ostringstream text;
  document.save(text, "", pugi::format_raw);
  bytes = text.str();
}

void ColladaFacts::visit(const aiNode& node, SceneFacts& facts) const {
  if (const auto found = by_id_.find(node.mName.C_Str()); found != by_id_.end()) facts[&node] = found->second;
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) visit(*child, facts);
}

SceneFacts ColladaFacts::for_scene(const aiScene& scene) const {
  SceneFacts facts;
  visit(*scene.mRootNode, facts);
  return facts;
}

}  // namespace durer::helper
