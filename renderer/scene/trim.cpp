#include "renderer/scene/trim.h"

#include <algorithm>
#include <map>

#include "renderer/scene/cluster_writer.h"
#include "renderer/scene/outline_fill.h"

namespace durer {
namespace {

class Trimmer {
 public:
  Trimmer(const Model& model, const HiddenParts& hidden, const std::optional<Cut>& cut)
      : set_(model.geometry),
        hidden_(hidden),
        plane_(cut ? cut->plane / glm::length(dvec3(cut->plane)) : dvec4(0, 0, 1, -1e9)),
        across_(perpendicular(dvec3(plane_))),
        upward_(glm::cross(dvec3(plane_), across_)),
        cap_material_(static_cast<uint32_t>(model.materials.size())),
        is_capped_(cut && cut->is_capped),
        writer_(!set_.paints.empty()) {}

  ClusterSet run(const Progress& progress) && {
    for (size_t index = 0; index < set_.clusters.size(); ++index) {
      progress.throw_if_cancelled();
      const Cluster& cluster = set_.clusters[index];
      const Part& part = set_.parts[cluster.part];
      if (part.primitive != Primitive::Triangle) add_caps();  // all triangles must come first
      if (cluster.first_primitive == part.first_primitive) writer_.begin_part(part);
      const Box box = set_.box(index);
      const double reach = glm::dot(glm::abs(dvec3(plane_)), dvec3(box.size())) / 2 + 1e-6;
      if (height_of(box.centre()) > reach) continue;
      add_cluster(cluster, part, height_of(box.centre()) > -reach);
    }
    add_caps();
    return std::move(writer_).finish();
  }

 private:
  [[nodiscard]] double height_of(const vec3& position) const { return glm::dot(plane_, dvec4(position, 1)); }
  [[nodiscard]] vec3 corner(uint32_t primitive, int k) const {
    return set_.vertices[set_.primitives[primitive].vertex(k)].position;
  }

  void add_cluster(const Cluster& cluster, const Part& part, bool is_near_plane) {
    std::vector<uint32_t> crossing;
    writer_.copy(set_, cluster, [&](uint32_t index) {
      if (hidden_.hides(set_.object_of(index), part.material)) return false;
      int removed = 0;
      for (int k = 0; k < 3 && is_near_plane; ++k) removed += height_of(corner(index, k)) > 0 ? 1 : 0;
      if (removed == 1 || removed == 2) crossing.push_back(index);
      return removed == 0;
    });
    for (const uint32_t index : crossing) add_kept_piece(index, part);
  }

  void add_kept_piece(uint32_t index, const Part& part) {
    const ClusterPrimitive& primitive = set_.primitives[index];
    std::vector<WholeVertex> polygon;
    std::vector<bool> starts_edge;
    Segment2 outline{};
    for (int k = 0; k < 3; ++k) {
      const int next = (k + 1) % 3;
      const bool is_kept = height_of(corner(index, k)) <= 0;
      const bool is_edge = (primitive.edges >> k & 1) != 0;
      if (is_kept) {
        polygon.push_back(vertex_at(set_, primitive, dmat3(1)[k]));
        starts_edge.push_back(is_edge);
      }
      if (is_kept == (height_of(corner(index, next)) <= 0)) continue;
      // Always from the kept end, so that the triangle across the edge finds the very same point.
      const int kept = is_kept ? k : next;
      const int removed = k + next - kept;
      const double share =
          height_of(corner(index, kept)) / (height_of(corner(index, kept)) - height_of(corner(index, removed)));
      const dvec3 point = glm::mix(dvec3(corner(index, kept)), dvec3(corner(index, removed)), share);
      polygon.push_back(vertex_at(set_, primitive, glm::mix(dmat3(1)[kept], dmat3(1)[removed], share)));
      polygon.back().vertex.position = point;
      starts_edge.push_back(is_kept || is_edge);
      outline[is_kept ? 1 : 0] = {glm::dot(point, across_), glm::dot(point, upward_)};
    }
    const uint32_t object = set_.object_of(index);
    if (part.primitive == Primitive::Line) return writer_.add({polygon[0], polygon[1], polygon[1]}, kAllEdges, object);
    outlines_[object].push_back(outline);
    for (size_t i = 2; i < polygon.size(); ++i) {
      const int edges = (i == 2 && starts_edge[0] ? 1 : 0) | (starts_edge[i - 1] ? 2 : 0) |
                        (i + 1 == polygon.size() && starts_edge[i] ? 4 : 0);
      writer_.add({polygon[0], polygon[i - 1], polygon[i]}, static_cast<EdgeFlags>(edges), object);
    }
  }

  void add_caps() {
    // Scans have small holes. Stored positions reach about 1.
    constexpr double kWidestGap = 0.02;
    if (outlines_.empty() || !is_capped_) return;
    writer_.begin_part({.material = cap_material_, .has_normals = true});
    for (const auto& [object, segments] : outlines_) {
      for (const Triangle2& triangle : fill_outlines(segments, kWidestGap)) {
        std::array<WholeVertex, 3> corners;
        for (size_t k = 0; k < 3; ++k)
          corners[k].vertex = {across_ * triangle[k].x + upward_ * triangle[k].y - dvec3(plane_) * plane_.w,
                               pack_normal(vec3(plane_))};
        writer_.add(corners, 0, object);
      }
    }
    outlines_.clear();
  }

  const ClusterSet& set_;
  const HiddenParts& hidden_;
  dvec4 plane_;
  dvec3 across_;
  dvec3 upward_;
  uint32_t cap_material_;
  bool is_capped_;
  ClusterWriter writer_;
  /// For each object, since those that overlap must not cancel each other.
  std::map<uint32_t, std::vector<Segment2>> outlines_;
};

}  // namespace

bool HiddenParts::hides_any() const {
  return std::count(objects.begin(), objects.end(), true) + std::count(materials.begin(), materials.end(), true) > 0;
}

Model trimmed(const Model& model, const HiddenParts& hidden, const std::optional<Cut>& cut, const Progress& progress) {
  Model result{model.name,      Trimmer(model, hidden, cut).run(progress),
               model.materials, model.objects,
               model.bounds,    model.normalisation};
  result.materials.push_back({.name = "Cut", .diffuse = {0.72F, 0.20F, 0.07F}, .specular = vec3(0)});
  count_primitives(result);
  return result;
}

}  // namespace durer
