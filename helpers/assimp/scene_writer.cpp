#include "helpers/assimp/scene_writer.h"

#include "helpers/assimp/materials.h"
#include "helpers/channel.h"
#include "renderer/core/colour.h"

namespace durer::helper {
namespace {

/// Returns the matrix in column-major order.
std::array<float, 16> numbers_of(const aiMatrix4x4& matrix) {
  std::array<float, 16> numbers{};
  for (unsigned i = 0; i < 16; ++i) numbers[i] = matrix[i % 4][i / 4];
  return numbers;
}

class SceneWriter {
 public:
  SceneWriter(const aiScene& scene, bool is_fbx, GlbWriter& glb)
      : scene_(scene), glb_(glb), materials_(scene, is_fbx, glb) {}

  void write() {
    glb_.add("scenes", {{"nodes", {add_node(*scene_.mRootNode)}}});
    for (const aiMesh* mesh : std::span(scene_.mMeshes, scene_.mNumMeshes)) primitives_.push_back(primitive_of(*mesh));
    for (size_t node = 0; node < nodes_.size(); ++node) add_meshes(node);
    for (const aiCamera* camera : std::span(scene_.mCameras, scene_.mNumCameras)) add_camera(*camera);
    for (const aiAnimation* clip : std::span(scene_.mAnimations, scene_.mNumAnimations)) add_clip(*clip);
    if (scene_.mNumLights > 0) warn("its lights are not supported, and are ignored");
  }

 private:
  size_t add_node(const aiNode& source) {
    const size_t index =
        glb_.add("nodes", {{"name", source.mName.C_Str()}, {"matrix", numbers_of(source.mTransformation)}});
    nodes_.push_back(&source);
    by_name_.try_emplace(source.mName.C_Str(), index);
    for (const aiNode* child : std::span(source.mChildren, source.mNumChildren)) adopt(index, add_node(*child));
    return index;
  }

  void adopt(size_t parent, size_t child) { glb_.root["nodes"][parent]["children"].push_back(child); }

  /// Adds an accessor of vectors, from which `base` is subtracted if it is given.
  size_t add_vectors(const aiVector3D* vectors, unsigned count, const aiVector3D* base = nullptr) {
    std::vector<float> numbers;
    for (unsigned i = 0; i < count; ++i) {
      const aiVector3D vector = base != nullptr ? vectors[i] - base[i] : vectors[i];
      numbers.insert(numbers.end(), {vector.x, vector.y, vector.z});
    }
    return glb_.add_floats(numbers, "VEC3", 3);
  }

  void add_weights(const aiMesh& mesh, json& attributes) {
    std::vector<unsigned> counts(mesh.mNumVertices);
    std::vector<std::array<std::vector<float>, 2>> sets;
    for (unsigned bone = 0; bone < mesh.mNumBones; ++bone) {
      for (const aiVertexWeight& weight : std::span(mesh.mBones[bone]->mWeights, mesh.mBones[bone]->mNumWeights)) {
        const size_t slot = counts.at(weight.mVertexId)++;
        if (slot / 4 == sets.size()) sets.emplace_back().fill(std::vector<float>(size_t{4} * mesh.mNumVertices));
        sets[slot / 4][0][size_t{4} * weight.mVertexId + slot % 4] = static_cast<float>(bone);
        sets[slot / 4][1][size_t{4} * weight.mVertexId + slot % 4] = weight.mWeight;
      }
    }
    // A vertex with no weights follows its own node, which is the last joint.
    for (size_t vertex = 0; vertex < counts.size() && !sets.empty(); ++vertex) {
      if (counts[vertex] > 0) continue;
      sets[0][0][4 * vertex] = static_cast<float>(mesh.mNumBones);
      sets[0][1][4 * vertex] = 1;
    }
    for (size_t set = 0; set < sets.size(); ++set) {
      attributes["JOINTS_" + std::to_string(set)] = glb_.add_floats(sets[set][0], "VEC4", 4);
      attributes["WEIGHTS_" + std::to_string(set)] = glb_.add_floats(sets[set][1], "VEC4", 4);
    }
  }

  json attributes_of(const aiMesh& mesh) {
    json attributes{{"POSITION", add_vectors(mesh.mVertices, mesh.mNumVertices)}};
    if (mesh.HasNormals()) attributes["NORMAL"] = add_vectors(mesh.mNormals, mesh.mNumVertices);
    for (unsigned set = 0; mesh.HasTextureCoords(set); ++set) {
      std::vector<float> numbers;
      for (const aiVector3D& uv : std::span(mesh.mTextureCoords[set], mesh.mNumVertices))
        numbers.insert(numbers.end(), {uv.x, 1 - uv.y});
      attributes["TEXCOORD_" + std::to_string(set)] = glb_.add_floats(numbers, "VEC2", 2);
    }
    if (mesh.HasVertexColors(0)) {
      std::vector<float> numbers;
      for (const aiColor4D& colour : std::span(mesh.mColors[0], mesh.mNumVertices))
        numbers.insert(numbers.end(), {srgb_to_linear(colour.r), srgb_to_linear(colour.g), srgb_to_linear(colour.b)});
      attributes["COLOR_0"] = glb_.add_floats(numbers, "VEC3", 3);
    }
    add_weights(mesh, attributes);
    return attributes;
  }

  /// Each mesh has one kind of primitive by now.
  json primitive_of(const aiMesh& mesh) {
    constexpr std::array kModeByCorners{0, 0, 1, 4};
    const unsigned corners = mesh.mNumFaces > 0 ? std::min(mesh.mFaces[0].mNumIndices, 3U) : 1;
    std::vector<uint32_t> indices;
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      if (face.mNumIndices == corners) indices.insert(indices.end(), face.mIndices, face.mIndices + corners);
    }
    json primitive{{"attributes", attributes_of(mesh)},
                   {"indices", glb_.add_indices(indices)},
                   {"mode", kModeByCorners[corners]},
                   {"material", materials_.index_for(mesh)}};
    for (const aiAnimMesh* target : std::span(mesh.mAnimMeshes, mesh.mNumAnimMeshes)) {
      json offsets = json::object();
      if (target->HasPositions() && target->mNumVertices == mesh.mNumVertices)
        offsets["POSITION"] = add_vectors(target->mVertices, mesh.mNumVertices, mesh.mVertices);
      if (target->HasNormals() && mesh.HasNormals() && target->mNumVertices == mesh.mNumVertices)
        offsets["NORMAL"] = add_vectors(target->mNormals, mesh.mNumVertices, mesh.mNormals);
      primitive["targets"].push_back(offsets);
    }
    return primitive;
  }

  size_t mesh_of(const std::vector<unsigned>& parts) {
    const auto [known, is_new] = meshes_.try_emplace(parts);
    if (!is_new) return known->second;
    json mesh{{"name", scene_.mMeshes[parts.front()]->mName.C_Str()}};
    for (const unsigned part : parts) mesh["primitives"].push_back(primitives_.at(part));
    return known->second = glb_.add("meshes", mesh);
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

  /// A skinned mesh has bones of its own, and so gets a node of its own.
  void add_meshes(size_t node) {
    const aiNode& source = *nodes_[node];
    std::vector<unsigned> plain;
    for (const unsigned part : std::span(source.mMeshes, source.mNumMeshes)) {
      const aiMesh& mesh = *scene_.mMeshes[part];
      size_t holder = node;
      if (mesh.HasBones()) {
        adopt(node, holder = glb_.add(
                        "nodes",
                        {{"name", source.mName.C_Str()}, {"mesh", mesh_of({part})}, {"skin", add_skin(mesh, node)}}));
      } else {
        plain.push_back(part);
      }
      if (mesh.mNumAnimMeshes > 0) morphed_[source.mName.C_Str()][holder] = mesh.mNumAnimMeshes;
    }
    if (!plain.empty()) glb_.root["nodes"][node]["mesh"] = mesh_of(plain);
  }

  void add_camera(const aiCamera& camera) {
    const auto found = by_name_.find(camera.mName.C_Str());
    if (found == by_name_.end()) return;
    const aiVector3D back = aiVector3D(-camera.mLookAt).NormalizeSafe();
    const aiVector3D right = (camera.mUp ^ back).NormalizeSafe();
    const aiVector3D up = back ^ right;
    const aiVector3D& at = camera.mPosition;
    const json frame{right.x, right.y, right.z, 0, up.x, up.y, up.z, 0, back.x, back.y, back.z, 0, at.x, at.y, at.z, 1};
    const double height =
        2 * std::atan(std::tan(camera.mHorizontalFOV / 2) / (camera.mAspect > 0 ? camera.mAspect : 1));
    const size_t index = glb_.add(
        "cameras", {{"name", camera.mName.C_Str()}, {"type", "perspective"}, {"perspective", {{"yfov", height}}}});
    adopt(found->second, glb_.add("nodes", {{"camera", index}, {"matrix", frame}}));
  }

  /// append(key, numbers) adds a key's value.
  template <class Key, class Append>
  void add_track(size_t node, const char* path, std::span<Key> keys, const Append& append, json& clip) {
    std::vector<float> times;
    std::vector<float> values;
    for (const Key& key : keys) {
      times.push_back(static_cast<float>(key.mTime * seconds_per_tick_));
      append(key, values);
    }
    if (keys.empty()) return;
    clip["channels"].push_back({{"sampler", clip["samplers"].size()}, {"target", {{"node", node}, {"path", path}}}});
    clip["samplers"].push_back(
        {{"input", glb_.add_floats(times, "SCALAR", 1)}, {"output", glb_.add_floats(values, "SCALAR", 1)}});
  }

  void add_clip(const aiAnimation& source) {
    constexpr double kUsualTicksPerSecond = 25;
    seconds_per_tick_ = 1 / (source.mTicksPerSecond > 0 ? source.mTicksPerSecond : kUsualTicksPerSecond);
    json clip{{"name", source.mName.C_Str()}};
    const auto vector = [](const aiVectorKey& key, std::vector<float>& to) {
      to.insert(to.end(), {key.mValue.x, key.mValue.y, key.mValue.z});
    };
    const auto turn = [](const aiQuatKey& key, std::vector<float>& to) {
      to.insert(to.end(), {key.mValue.x, key.mValue.y, key.mValue.z, key.mValue.w});
    };
    for (const aiNodeAnim* channel : std::span(source.mChannels, source.mNumChannels)) {
      const auto found = by_name_.find(channel->mNodeName.C_Str());
      if (found == by_name_.end()) continue;
      add_track(found->second, "translation", std::span(channel->mPositionKeys, channel->mNumPositionKeys), vector,
                clip);
      add_track(found->second, "rotation", std::span(channel->mRotationKeys, channel->mNumRotationKeys), turn, clip);
      add_track(found->second, "scale", std::span(channel->mScalingKeys, channel->mNumScalingKeys), vector, clip);
    }
    for (const aiMeshMorphAnim* channel : std::span(source.mMorphMeshChannels, source.mNumMorphMeshChannels)) {
      // FBX channel names have the mesh's number after an asterisk.
      const std::string name = channel->mName.C_Str();
      for (const auto& holder : morphed_[name.substr(0, name.rfind('*'))]) {
        const auto weights = [count = holder.second](const aiMeshMorphKey& key, std::vector<float>& to) {
          to.resize(to.size() + count);
          for (unsigned i = 0; i < key.mNumValuesAndWeights; ++i) {
            if (key.mValues[i] < count) to[to.size() - count + key.mValues[i]] = static_cast<float>(key.mWeights[i]);
          }
        };
        add_track(holder.first, "weights", std::span(channel->mKeys, channel->mNumKeys), weights, clip);
      }
    }
    glb_.add("animations", clip);
  }

  const aiScene& scene_;
  GlbWriter& glb_;
  Materials materials_;
  std::vector<const aiNode*> nodes_;
  std::map<std::string, size_t> by_name_;
  std::vector<json> primitives_;
  std::map<std::vector<unsigned>, size_t> meshes_;
  /// For each assimp node name, our nodes that hold its morph targets, and how many each has.
  std::map<std::string, std::map<size_t, unsigned>> morphed_;
  double seconds_per_tick_ = 1;
};

}  // namespace

void write_scene(const aiScene& scene, bool is_fbx, GlbWriter& glb) { SceneWriter(scene, is_fbx, glb).write(); }

}  // namespace durer::helper
