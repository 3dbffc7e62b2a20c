#include "helpers/assimp/doubled_faces.h"

#include <algorithm>
#include <array>
#include <set>
#include <span>

#include "renderer/core/math.h"

namespace durer::helper {
namespace {

struct FaceCorner {
  std::array<float, 3> position;
  vec3 normal;
  uint32_t face;
};

/// The two copies of a polygon may be triangulated differently, so their corners are compared and not their triangles.
void mark_in_node(const aiScene& scene, std::span<const unsigned> parts, std::vector<std::vector<bool>>& doubled) {
  constexpr float kMaxOppositeCosine = -0.9999F;
  constexpr size_t kMaxNeighbours = 256;
  std::vector<FaceCorner> corners;
  uint32_t faces = 0;
  for (const unsigned part : parts) {
    const aiMesh& mesh = *scene.mMeshes[part];
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      const auto at = [&](size_t k) {
        const aiVector3D& point = mesh.mVertices[face.mIndices[k]];
        return dvec3(point.x, point.y, point.z);
      };
      const vec3 normal =
          face.mNumIndices == 3 ? normalize_or(glm::cross(at(1) - at(0), at(2) - at(0)), dvec3(0)) : dvec3(0);
      for (size_t k = 0; k < 3 && glm::length(normal) > 0; ++k) {
        const vec3 point = at(k);
        corners.push_back({{point.x, point.y, point.z}, normal, faces});
      }
      ++faces;
    }
  }
  std::sort(corners.begin(), corners.end(),
            [](const FaceCorner& a, const FaceCorner& b) { return a.position < b.position; });
  std::vector<uint8_t> matches(faces);
  for (size_t i = 0, first = 0; i < corners.size(); ++i) {
    if (corners[i].position != corners[first].position) first = i;
    for (size_t k = first;
         k < std::min(corners.size(), first + kMaxNeighbours) && corners[k].position == corners[i].position; ++k) {
      if (glm::dot(corners[i].normal, corners[k].normal) > kMaxOppositeCosine) continue;
      ++matches[corners[i].face];
      break;
    }
  }
  size_t next = 0;
  for (const unsigned part : parts) {
    for (auto&& flag : doubled[part]) flag = matches[next++] == 3 || flag;
  }
}

}  // namespace

std::vector<std::vector<bool>> find_doubled_faces(const aiScene& scene) {
  std::vector<std::vector<bool>> doubled;
  for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes)) doubled.emplace_back(mesh->mNumFaces);
  std::set<std::vector<unsigned>> groups;
  for (std::vector<const aiNode*> waiting{scene.mRootNode}; !waiting.empty();) {
    const aiNode& node = *waiting.back();
    waiting.pop_back();
    groups.emplace(node.mMeshes, node.mMeshes + node.mNumMeshes);
    waiting.insert(waiting.end(), node.mChildren, node.mChildren + node.mNumChildren);
  }
  for (const std::vector<unsigned>& parts : groups) mark_in_node(scene, parts, doubled);
  return doubled;
}

}  // namespace durer::helper
