// What the readers of point clouds share.
#pragma once

#include "formats/mesh/loose_colours.h"

namespace durer {

class PointCloud {
 public:
  PointCloud(const std::string& file, Warnings& warnings) : warnings_(warnings), mesh_(file, warnings) {}

  /// A line of 0 is none.
  void add(const dvec3& position, uint64_t line = 0) {
    mesh_.add_element(std::array{mesh_.add_vertex(position, line)});
  }
  /// These are of the last point.
  void set_normal(const dvec3& normal) { mesh_.set_normal(normal); }
  void set_colour(const dvec3& colour) { colours_.add(static_cast<uint32_t>(mesh_.vertex_count() - 1), colour); }
  /// In any scale. It shows as grey where there are no colours.
  void set_intensity(double intensity);

  /// Throws FileError if there are no points.
  Asset finish(const std::filesystem::path& path, ThreadPool& pool, Progress& progress) &&;

 private:
  /// Returns whether they differ at all.
  bool show_intensities();

  Warnings& warnings_;
  PlainMesh mesh_;
  LooseColours colours_;
  std::vector<float> intensities_;
};

}  // namespace durer
