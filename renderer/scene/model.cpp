#include "renderer/scene/model.h"

#include <cmath>

#include "renderer/scene/normals.h"

namespace durer {

Normalisation::Normalisation(const DBox& bounds) {
  if (bounds.empty()) return;
  centre = bounds.centre();
  const double half_size = bounds.size()[bounds.longest_axis()] / 2;
  if (half_size >= std::numeric_limits<double>::min()) scale = std::exp2(std::ceil(std::log2(half_size)));
}

dmat4 Normalisation::restoring_matrix() const {
  dmat4 matrix(scale);
  matrix[3] = dvec4(centre, 1);
  return matrix;
}

ModelFacts& ModelFacts::operator+=(const ModelFacts& other) {
  triangles += other.triangles;
  lines += other.lines;
  points += other.points;
  vertices += other.vertices;
  materials += other.materials;
  textures += other.textures;
  return *this;
}

void set_geometry(Model& model, Mesh mesh, ThreadPool& pool, Progress& progress) {
  progress.begin_stage("Finding normals", 0.8F);
  generate_normals(mesh, pool, progress);
  progress.begin_stage("Building clusters", 0.97F);
  model.geometry = build_clusters(mesh, pool, progress);
  count_primitives(model);
}

void count_primitives(Model& model) {
  for (const Part& part : model.geometry.parts) {
    switch (part.primitive) {
      case Primitive::Triangle: model.facts.triangles += part.primitive_count; break;
      case Primitive::Line: model.facts.lines += part.primitive_count; break;
      case Primitive::Point: model.facts.points += part.primitive_count; break;
    }
  }
}

}  // namespace durer
