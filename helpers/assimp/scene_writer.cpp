#include "helpers/assimp/scene_writer.h"

#include <algorithm>
#include <utility>

#include "helpers/assimp/clip_writer.h"
#include "helpers/assimp/mesh_writer.h"
#include "helpers/channel.h"

namespace durer::helper {
namespace {

/// Returns the matrix in column-major order.
std::array<float, 16> numbers_of(const aiMatrix4x4& matrix) {
  std::array<float, 16> numbers{};
  for (unsigned i = 0; i < 16; ++i) numbers[i] = matrix[i % 4][i / 4];
  return numbers;
}

aiMatrix4x4 world_matrix_of(const aiNode& node) {
  return node.mParent != nullptr ? world_matrix_of(*node.mParent) * node.mTransformation : node.mTransformation;
}

class SceneWriter {
 public:
  SceneWriter(const aiScene& scene, const SceneFacts& facts, bool is_fbx, GlbWriter& glb)
      : scene_(scene), facts_(facts), glb_(glb), primitives_(write_primitives(scene, is_fbx, glb)) {}

  void write() {
    add_node({scene_.mRootNode}, std::nullopt);
    glb_.add("scenes", {{"nodes", {0}}});
    // An empty image would help nobody, so if everything is hidden, everything is shown.
    const bool shows_hidden = std::all_of(nodes_.begin(), nodes_.end(), [&](const WrittenNode& node) {
      return node.chain.back()->mNumMeshes == 0 || facts_of(node).is_hidden;
    });
    size_t hidden = 0;
    for (WrittenNode& node : nodes_) {
      if (facts_of(node).is_hidden && node.chain.back()->mNumMeshes > 0) ++hidden;
      if (shows_hidden || !facts_of(node).is_hidden) add_meshes(node);
      if (const std::optional<CameraFacts>& camera = facts_of(node).camera) add_camera(node, *camera);
    }
    if (hidden > 0)
      warn(shows_hidden ? "all of its objects are hidden in the file, so they are drawn anyway"
                        : std::to_string(hidden) + " of its objects are hidden in the file, and are not drawn");
    for (const aiCamera* camera : std::span(scene_.mCameras, facts_.empty() ? scene_.mNumCameras : 0))
      add_camera(*camera);
    for (const aiAnimation* clip : std::span(scene_.mAnimations, scene_.mNumAnimations))
      write_clip(*clip, nodes_, glb_);
    if (scene_.mNumLights > 0) warn("its lights are not supported, and are ignored");
  }

 private:
  [[nodiscard]] const NodeFacts& facts_of(const WrittenNode& node) const {
    static const NodeFacts kNone;
    const auto found = facts_.find(node.chain.back());
    return found != facts_.end() ? found->second : kNone;
  }

  [[nodiscard]] std::string name_of(const WrittenNode& node) const {
    const std::string name = facts_of(node).name.value_or(node.chain.back()->mName.C_Str());
    // These are names that assimp makes up.
    const bool is_made_up = !facts_of(node).name && (name == "RootNode" || name.starts_with('$') ||
                                                     name.starts_with("<3DS") || is_pivot_node(*node.chain.back()));
    return is_made_up ? "" : as_valid_utf8(name);
  }

  /// Pivot nodes are folded into the real nodes below them.
  void add_node(std::vector<const aiNode*> chain, std::optional<size_t> parent) {
    const aiNode& source = *chain.back();
    // Undoing a geometric scale can shear, which an animated node's keys cannot express, so that step stays a node.
    const bool must_stay =
        scene_.mNumAnimations > 0 && std::string_view(source.mName.C_Str()).ends_with("GeometricScalingInverse");
    if (!is_pivot_node(source) || must_stay) {
      aiMatrix4x4 product;
      for (const aiNode* link : chain) product *= link->mTransformation;
      WrittenNode& node = nodes_.emplace_back(WrittenNode{0, std::exchange(chain, {})});
      node.index = glb_.add("nodes", {{"name", name_of(node)}, {"matrix", numbers_of(product)}});
      by_name_.try_emplace(source.mName.C_Str(), node.index);
      if (parent) adopt(*parent, node.index);
      parent = node.index;
    }
    chain.emplace_back();
    for (const aiNode* child : std::span(source.mChildren, source.mNumChildren)) {
      chain.back() = child;
      add_node(chain, parent);
    }
  }

  void adopt(size_t parent, size_t child) { glb_.root["nodes"][parent]["children"].push_back(child); }

  size_t mesh_of(const std::vector<unsigned>& parts) {
    const auto [known, is_new] = meshes_.try_emplace(parts);
    if (!is_new) return known->second;
    json primitives = json::array();
    for (const unsigned part : parts)
      primitives.insert(primitives.end(), primitives_.at(part).begin(), primitives_.at(part).end());
    return known->second = glb_.add("meshes", {{"name", as_valid_utf8(scene_.mMeshes[parts.front()]->mName.C_Str())},
                                               {"primitives", primitives}});
  }

  size_t add_skin(const aiMesh& mesh, size_t node) {
    json joints;
    std::vector<float> binds;
    const auto add = [&](size_t joint, const aiMatrix4x4& bind) {
      joints.push_back(joint);
      for (const float number : numbers_of(bind)) binds.push_back(number);
    };
    for (const aiBone* bone : std::span(mesh.mBones, mesh.mNumBones)) {
      const auto found = by_name_.find(bone->mName.C_Str());
      found != by_name_.end() ? add(found->second, bone->mOffsetMatrix) : add(node, {});
    }
    add(node, {});
    return glb_.add("skins", {{"joints", joints}, {"inverseBindMatrices", glb_.add_floats(binds, "MAT4", 16)}});
  }

  [[nodiscard]] std::vector<float> stored_weights(const WrittenNode& node, const aiMesh& mesh) const {
    const auto& stated = facts_of(node).shape_weights;
    std::vector<float> weights(mesh.mNumAnimMeshes);
    for (size_t i = 0; i < weights.size(); ++i) {
      const aiAnimMesh& target = *mesh.mAnimMeshes[i];
      // The in-between shapes of a channel come before its full one, and have its name.
      const bool is_last = i + 1 == weights.size() || mesh.mAnimMeshes[i + 1]->mName != target.mName;
      if (!stated) weights[i] = target.mWeight;
      if (stated && is_last && stated->count(target.mName.C_Str()) > 0) weights[i] = stated->at(target.mName.C_Str());
    }
    return weights;
  }

  /// A skinned mesh has bones of its own, and so gets a node of its own.
  void add_meshes(WrittenNode& node) {
    const aiNode& source = *node.chain.back();
    std::vector<unsigned> plain;
    for (const unsigned part : std::span(source.mMeshes, source.mNumMeshes)) {
      const aiMesh& mesh = *scene_.mMeshes[part];
      size_t holder = node.index;
      if (mesh.HasBones()) {
        holder = glb_.add("nodes",
                          {{"name", name_of(node)}, {"mesh", mesh_of({part})}, {"skin", add_skin(mesh, node.index)}});
        adopt(node.index, holder);
      } else {
        plain.push_back(part);
      }
      if (mesh.mNumAnimMeshes == 0) continue;
      node.morphed[holder] = mesh.mNumAnimMeshes;
      glb_.root["nodes"][holder]["weights"] = stored_weights(node, mesh);
    }
    if (!plain.empty()) glb_.root["nodes"][node.index]["mesh"] = mesh_of(plain);
  }

  void add_camera(size_t node, const json& lens, const aiVector3D& at, const aiVector3D& forward,
                  const aiVector3D& upward) {
    const aiVector3D back = aiVector3D(-forward).NormalizeSafe();
    const aiVector3D right = (upward ^ back).NormalizeSafe();
    const aiVector3D up = back ^ right;
    const json frame{right.x, right.y, right.z, 0, up.x, up.y, up.z, 0, back.x, back.y, back.z, 0, at.x, at.y, at.z, 1};
    adopt(node, glb_.add("nodes", {{"camera", glb_.add("cameras", lens)}, {"matrix", frame}}));
  }

  void add_camera(const WrittenNode& node, const CameraFacts& camera) {
    const json lens{{"name", name_of(node)},
                    {"type", camera.half_height > 0 ? "orthographic" : "perspective"},
                    {"orthographic", {{"ymag", camera.half_height}}},
                    {"perspective", {{"yfov", camera.view_angle > 0 ? json(camera.view_angle) : json()}}}};
    const aiVector3D forward = camera.target == nullptr ? camera.forward
                                                        : world_matrix_of(*node.chain.back()).Inverse() *
                                                              world_matrix_of(*camera.target) * aiVector3D();
    add_camera(node.index, lens, {}, forward, {0, 1, 0});
  }

  /// Only 3DS takes its cameras from assimp.
  void add_camera(const aiCamera& camera) {
    const auto found = by_name_.find(camera.mName.C_Str());
    if (found == by_name_.end()) return;
    const double height =
        2 * std::atan(std::tan(camera.mHorizontalFOV / 2) / (camera.mAspect > 0 ? camera.mAspect : 1));
    add_camera(
        found->second,
        {{"name", as_valid_utf8(camera.mName.C_Str())}, {"type", "perspective"}, {"perspective", {{"yfov", height}}}},
        camera.mPosition, camera.mLookAt, camera.mUp);
  }

  const aiScene& scene_;
  const SceneFacts& facts_;
  GlbWriter& glb_;
  std::vector<json> primitives_;
  std::vector<WrittenNode> nodes_;
  std::map<std::string, size_t> by_name_;
  std::map<std::vector<unsigned>, size_t> meshes_;
};

}  // namespace

void write_scene(const aiScene& scene, const SceneFacts& facts, bool is_fbx, GlbWriter& glb) {
  SceneWriter(scene, facts, is_fbx, glb).write();
}

}  // namespace durer::helper
