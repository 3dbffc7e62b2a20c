#include "renderer/scene/survey.h"

#include "renderer/core/hash.h"

namespace durer {
namespace {

/// Sums hashes of edges that cancel in pairs, which tells whether a mesh is closed with no table of them.
class EdgeBalance {
 public:
  void add(const std::array<vec3, 3>& corners) {
    std::array<uint64_t, 3> keys{};
    for (size_t k = 0; k < 3; ++k) {
      const glm::uvec3 bits = glm::floatBitsToUint(corners[k] + 0.0F);
      keys[k] = hash_with(mix_bits(uint64_t{bits.x} << 32 | bits.y), bits.z);
    }
    for (size_t k = 0; k < 3; ++k) {
      const uint64_t from = keys[k];
      const uint64_t to = keys[(k + 1) % 3];
      const uint64_t edge = from == to ? 0 : mix_bits(from + to);
      unpaired_ ^= edge;
      unopposed_ += from < to ? edge : 0 - edge;
    }
  }

  [[nodiscard]] bool is_closed() const { return unpaired_ == 0; }
  [[nodiscard]] bool is_oriented() const { return unopposed_ == 0; }

 private:
  uint64_t unpaired_ = 0;
  uint64_t unopposed_ = 0;
};

}  // namespace

Survey survey_of(const Scene& scene, const std::optional<PartId>& part, const Progress& progress) {
  Survey survey{.is_closed = true, .volume = 0.0};
  for (size_t number = 0; number < scene.instances.size(); ++number) {
    if (part && part->instance != number) continue;
    const ClusterSet& set = scene.instances[number].model->geometry;
    const dmat4 to_world = scene.instances[number].stored_to_world();
    EdgeBalance balance;
    double volume = 0;
    for (const Cluster& cluster : set.clusters) {
      progress.throw_if_cancelled();
      const Part& own = set.parts[cluster.part];
      for (uint32_t index = cluster.first_primitive; index < cluster.first_primitive + cluster.primitive_count;
           ++index) {
        if (part && part->index != (part->kind == PartId::Kind::Object ? set.object_of(index) : own.material)) continue;
        std::array<vec3, 3> stored{};
        dmat3 offsets;
        for (int k = 0; k < 3; ++k) {
          stored[k] = set.vertices[set.primitives[index].vertex(k)].position;
          offsets[k] = dmat3(to_world) * dvec3(stored[k]);
          survey.bounds.add(offsets[k] + dvec3(to_world[3]));
        }
        if (own.primitive != Primitive::Triangle) continue;
        ++survey.triangles;
        survey.area += glm::length(glm::cross(offsets[1] - offsets[0], offsets[2] - offsets[0])) / 2;
        volume += glm::determinant(offsets) / 6;
        balance.add(stored);
      }
    }
    survey.is_closed &= balance.is_closed();
    survey.volume =
        survey.volume && balance.is_oriented() ? std::optional(*survey.volume + std::abs(volume)) : std::nullopt;
  }
  survey.is_closed &= survey.triangles > 0;
  if (!survey.is_closed) survey.volume.reset();
  return survey;
}

}  // namespace durer
