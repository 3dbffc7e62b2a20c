#include "helpers/assimp/mesh_writer.h"

#include <algorithm>
#include <cstring>
#include <deque>
#include <unordered_set>

#include "helpers/assimp/doubled_faces.h"
#include "renderer/core/colour.h"

namespace durer::helper {
namespace {

/// The attributes of a mesh's vertices. assimp gives each face its own vertices, and its step that joins them ignores
/// colours, weights and morph targets, so they are joined here.
class VertexTable {
 public:
  explicit VertexTable(const aiMesh& mesh) : count_(mesh.mNumVertices) {}

  /// Adds an attribute of zeros, which belongs to a morph target unless `target` is negative.
  std::vector<float>& add(std::string name, size_t width, int target = -1) {
    return columns_.emplace_back(Column{std::move(name), width, target, std::vector<float>(width * count_)}).values;
  }

  /// Adds vectors, from which `base` is subtracted if it is given.
  void add_vectors(const char* name, const aiVector3D* vectors, const aiVector3D* base = nullptr, int target = -1) {
    std::vector<float>& values = add(name, 3, target);
    for (size_t i = 0; i < values.size(); ++i)
      values[i] = vectors[i / 3][i % 3] - (base != nullptr ? base[i / 3][i % 3] : 0);
  }

  /// Writes the distinct vertices to the primitive, and returns the new index of each vertex.
  std::vector<uint32_t> write(GlbWriter& glb, json& primitive) const {
    const auto hash = [&](uint32_t vertex) {
      size_t sum = 0;
      for (const Column& column : columns_) sum = sum * 31 + std::hash<std::string_view>()(column.bytes_of(vertex));
      return sum;
    };
    const auto is_same = [&](uint32_t a, uint32_t b) {
      return std::all_of(columns_.begin(), columns_.end(),
                         [&](const Column& column) { return column.bytes_of(a) == column.bytes_of(b); });
    };
    std::unordered_set<uint32_t, decltype(hash), decltype(is_same)> distinct(count_, hash, is_same);
    std::vector<uint32_t> kept;
    std::vector<uint32_t> numbers(count_);
    for (uint32_t vertex = 0; vertex < count_; ++vertex) {
      const auto [first, is_new] = distinct.insert(vertex);
      numbers[vertex] = is_new ? static_cast<uint32_t>(kept.size()) : numbers[*first];
      if (is_new) kept.push_back(vertex);
    }
    for (const Column& column : columns_) {
      std::vector<float> values;
      for (const uint32_t vertex : kept)
        values.insert(values.end(), &column.values[vertex * column.width],
                      &column.values[vertex * column.width] + column.width);
      json& owner =
          column.target < 0 ? primitive["attributes"] : primitive["targets"][static_cast<size_t>(column.target)];
      owner[column.name] = glb.add_floats(values, ("VEC" + std::to_string(column.width)).c_str(), column.width);
    }
    return numbers;
  }

 private:
  struct Column {
    std::string name;
    size_t width;
    int target;
    std::vector<float> values;

    [[nodiscard]] std::string_view bytes_of(uint32_t vertex) const {
      return {reinterpret_cast<const char*>(&values[vertex * width]), width * sizeof(float)};
    }
  };

  uint32_t count_;
  std::deque<Column> columns_;
};

void add_weights(const aiMesh& mesh, VertexTable& table) {
  std::vector<unsigned> counts(mesh.mNumVertices);
  std::vector<std::array<std::vector<float>*, 2>> sets;
  const auto add = [&](size_t vertex, unsigned bone, float weight) {
    const size_t slot = counts.at(vertex)++;
    const std::string suffix = std::to_string(slot / 4);
    if (slot / 4 == sets.size())
      sets.push_back({&table.add("JOINTS_" + suffix, 4), &table.add("WEIGHTS_" + suffix, 4)});
    (*sets[slot / 4][0])[4 * vertex + slot % 4] = static_cast<float>(bone);
    (*sets[slot / 4][1])[4 * vertex + slot % 4] = weight;
  };
  for (unsigned bone = 0; bone < mesh.mNumBones; ++bone) {
    for (const aiVertexWeight& weight : std::span(mesh.mBones[bone]->mWeights, mesh.mBones[bone]->mNumWeights))
      add(weight.mVertexId, bone, weight.mWeight);
  }
  // A vertex with no weights follows its own node, which is the last joint.
  for (size_t vertex = 0; vertex < counts.size() && !sets.empty(); ++vertex) {
    if (counts[vertex] == 0) add(vertex, mesh.mNumBones, 1);
  }
}

VertexTable vertices_of(const aiMesh& mesh, bool has_colours) {
  VertexTable table(mesh);
  table.add_vectors("POSITION", mesh.mVertices);
  if (mesh.HasNormals()) table.add_vectors("NORMAL", mesh.mNormals);
  for (unsigned set = 0; mesh.HasTextureCoords(set); ++set) {
    std::vector<float>& values = table.add("TEXCOORD_" + std::to_string(set), 2);
    for (size_t i = 0; i < values.size(); ++i)
      values[i] = i % 2 == 0 ? mesh.mTextureCoords[set][i / 2].x : 1 - mesh.mTextureCoords[set][i / 2].y;
  }
  if (has_colours) {
    std::vector<float>& values = table.add("COLOR_0", 3);
    for (size_t i = 0; i < values.size(); ++i) values[i] = srgb_to_linear(mesh.mColors[0][i / 3][i % 3]);
  }
  add_weights(mesh, table);
  for (int index = 0; index < static_cast<int>(mesh.mNumAnimMeshes); ++index) {
    const aiAnimMesh& target = *mesh.mAnimMeshes[index];
    if (target.mNumVertices != mesh.mNumVertices) continue;
    if (target.HasPositions()) table.add_vectors("POSITION", target.mVertices, mesh.mVertices, index);
    if (target.HasNormals() && mesh.HasNormals()) table.add_vectors("NORMAL", target.mNormals, mesh.mNormals, index);
  }
  return table;
}

/// Returns true if the mesh has no vertex colours, or all of them are this grey.
bool is_filled_with(const aiMesh& mesh, float grey) {
  return !mesh.HasVertexColors(0) ||
         std::all_of(mesh.mColors[0], mesh.mColors[0] + mesh.mNumVertices, [&](const aiColor4D& colour) {
           return std::max({std::abs(colour.r - grey), std::abs(colour.g - grey), std::abs(colour.b - grey)}) <
                  0.5F / 255;
         });
}

}  // namespace

std::vector<json> write_primitives(const aiScene& scene, bool is_fbx, GlbWriter& glb) {
  constexpr std::array kModeByCorners{0, 0, 1, 4};
  const std::span meshes(scene.mMeshes, scene.mNumMeshes);
  // A colour layer that was never painted is white, or is black throughout the file.
  const bool is_all_black =
      std::all_of(meshes.begin(), meshes.end(), [](const aiMesh* mesh) { return is_filled_with(*mesh, 0); });
  const std::vector<std::vector<bool>> doubled = find_doubled_faces(scene);
  Materials materials(scene, is_fbx, glb);
  std::vector<json> primitives(meshes.size(), json::array());
  for (size_t index = 0; index < meshes.size(); ++index) {
    const aiMesh& mesh = *meshes[index];
    const bool has_colours = !is_all_black && !is_filled_with(mesh, 1);
    // Each mesh has one kind of primitive by now.
    const unsigned corners = mesh.mNumFaces > 0 ? std::min(mesh.mFaces[0].mNumIndices, 3U) : 1;
    json primitive{{"mode", kModeByCorners[corners]}, {"targets", json::array()}};
    for (unsigned i = 0; i < mesh.mNumAnimMeshes; ++i) primitive["targets"].push_back(json::object());
    const std::vector<uint32_t> numbers = vertices_of(mesh, has_colours).write(glb, primitive);
    for (const bool is_doubled : {false, true}) {
      std::vector<uint32_t> indices;
      for (size_t i = 0; i < mesh.mNumFaces; ++i) {
        if (mesh.mFaces[i].mNumIndices != corners || doubled[index][i] != is_doubled) continue;
        for (const unsigned vertex : std::span(mesh.mFaces[i].mIndices, corners)) indices.push_back(numbers.at(vertex));
      }
      if (indices.empty()) continue;
      primitive["indices"] = glb.add_indices(indices);
      primitive["material"] = materials.index_for({mesh.mMaterialIndex, has_colours, !is_doubled});
      primitives[index].push_back(primitive);
    }
  }
  return primitives;
}

}  // namespace durer::helper
