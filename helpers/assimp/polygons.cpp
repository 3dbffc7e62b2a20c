#include "helpers/assimp/polygons.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "renderer/mesh/normalisation.h"
#include "renderer/mesh/triangulate.h"

namespace durer::helper {
namespace {

void triangulate_face(const aiMesh& mesh, const aiFace& face, std::vector<Corners>& triangles) {
  std::vector<dvec3> corners;
  DBox box;
  for (const unsigned index : std::span(face.mIndices, face.mNumIndices)) {
    if (index >= mesh.mNumVertices) throw std::runtime_error("a face uses a vertex that the file does not have");
    box.add(corners.emplace_back(mesh.mVertices[index].x, mesh.mVertices[index].y, mesh.mVertices[index].z));
  }
  const Normalisation own_space(box);
  std::vector<vec3> polygon(corners.size());
  std::transform(corners.begin(), corners.end(), polygon.begin(),
                 [&](const dvec3& corner) { return own_space.to_stored(corner); });
  triangulate(polygon, triangles);
}

}  // namespace

void triangulate_faces(aiMesh& mesh) {
  const std::span faces(mesh.mFaces, mesh.mNumFaces);
  unsigned count = 0;
  for (const aiFace& face : faces) count += std::max(face.mNumIndices, 3U) - 2;
  if (count == faces.size()) return;
  auto* const split = new aiFace[count];
  aiFace* next = split;
  std::vector<Corners> triangles;
  for (const aiFace& face : faces) {
    if (face.mNumIndices <= 3) {
      *next++ = face;
      continue;
    }
    triangulate_face(mesh, face, triangles);
    for (const auto& [a, b, c] : triangles) {
      next->mNumIndices = 3;
      next++->mIndices = new unsigned[3]{face.mIndices[a], face.mIndices[b], face.mIndices[c]};
    }
  }
  delete[] std::exchange(mesh.mFaces, split);
  mesh.mNumFaces = count;
  mesh.mPrimitiveTypes = (mesh.mPrimitiveTypes & ~unsigned{aiPrimitiveType_POLYGON}) | aiPrimitiveType_TRIANGLE;
}

}  // namespace durer::helper
