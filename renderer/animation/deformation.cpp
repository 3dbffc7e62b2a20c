#include "renderer/animation/deformation.h"

#include <algorithm>
#include <unordered_map>

namespace durer {

void Deformation::set_influences(std::span<const Influence> influences, size_t each) {
  std::unordered_map<uint32_t, int32_t> places;
  std::vector<Influence> own;
  for (size_t vertex = 0; vertex < geometry->vertex_count(); ++vertex) {
    own.clear();
    float total = 0;
    for (const Influence& influence : influences.subspan(geometry->attributes[vertex].source * each, each)) {
      if (influence.weight > 1e-20F && influence.weight < 1e20F) total += own.emplace_back(influence).weight;
    }
    if (own.empty()) total = own.emplace_back(Influence{0, 1}).weight;
    std::sort(own.begin(), own.end(), [](const Influence& a, const Influence& b) { return a.weight > b.weight; });
    while (slots.size() < own.size())
      slots.push_back({Buffer<int32_t>(geometry->vertices.size(), 0), Buffer<float>(geometry->vertices.size(), 0)});
    for (size_t slot = 0; slot < own.size(); ++slot) {
      const auto [place, is_new] = places.try_emplace(own[slot].joint, static_cast<int32_t>(joints.size()));
      if (is_new) {
        joints.push_back(own[slot].joint);
        joint_boxes.emplace_back();
      }
      joint_boxes[place->second].add(geometry->vertices[vertex].position);
      slots[slot].joints[vertex] = place->second;
      slots[slot].weights[vertex] = own[slot].weight / total;
    }
  }
}

void Deformation::add_target(const std::array<std::vector<vec3>, 3>& offsets) {
  constexpr size_t kBlock = MorphTarget::kBlockVertices;
  MorphTarget& target = targets.emplace_back();
  target.channels = !offsets[2].empty() ? 9 : !offsets[1].empty() ? 6 : 3;
  const auto to_stored = static_cast<float>(1 / geometry->normalisation.scale);
  for (size_t first = 0; first < geometry->vertex_count(); first += kBlock) {
    const size_t start = target.offsets.size();
    target.offsets.resize(start + kBlock * target.channels, 0);
    bool moves = false;
    for (size_t i = 0; i < std::min(kBlock, geometry->vertex_count() - first); ++i) {
      for (size_t kind = 0; kind < offsets.size(); ++kind) {
        if (offsets[kind].empty()) continue;
        const vec3 offset = offsets[kind][geometry->attributes[first + i].source] * (kind == 0 ? to_stored : 1);
        if (offset == vec3(0) || !glm::all(glm::lessThan(glm::abs(offset), vec3(1e15F)))) continue;
        moves = true;
        if (kind == 0) target.reach.add(offset);
        for (int axis = 0; axis < 3; ++axis) target.offsets[start + (3 * kind + axis) * kBlock + i] = offset[axis];
      }
    }
    target.blocks.push_back(moves ? static_cast<uint32_t>(start) : kNoIndex);
    if (!moves) target.offsets.resize(start);
  }
}

}  // namespace durer
