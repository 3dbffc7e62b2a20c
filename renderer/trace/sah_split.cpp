#include "renderer/trace/sah_split.h"

#include <algorithm>
#include <array>
#include <optional>

namespace durer {
namespace {

constexpr int kBins = 24;
/// Above twice this count, a sample of the boxes chooses the split as well as all of them would.
constexpr size_t kSampled = 2048;

struct Bin {
  Box box;
  size_t count = 0;

  void add(const Bin& other) {
    box.add(other.box);
    count += other.count;
  }
};

struct Cut {
  int axis = 0;
  float at = 0;  ///< This is compared with twice a box's centre.
};

vec3 twice_centre(const IndexedBox& member) { return member.box.low + member.box.high; }

std::optional<Cut> cheapest_cut(std::span<const IndexedBox> members, size_t leaf_size) {
  const size_t step = std::max<size_t>(members.size() / kSampled, 1);
  const int bin_count = static_cast<int>(std::min<size_t>(kBins, 4 + members.size() / 4));
  Box centres;
  for (size_t i = 0; i < members.size(); i += step) centres.add(twice_centre(members[i]));
  const vec3 per_length = (static_cast<float>(bin_count) * 0.9999F) / glm::max(centres.size(), 1e-30F);
  std::array<std::array<Bin, kBins>, 3> bins;
  for (size_t i = 0; i < members.size(); i += step) {
    const glm::ivec3 bin((twice_centre(members[i]) - centres.low) * per_length);
    for (int axis = 0; axis < 3; ++axis) bins[axis][bin[axis]].add({members[i].box, step});
  }

  const auto cost_of = [&](const Bin& side) {
    return side.count == 0 ? std::numeric_limits<float>::infinity()
                           : half_area(side.box) * static_cast<float>(divide_up(side.count, leaf_size));
  };
  std::optional<Cut> best;
  float min_value = std::numeric_limits<float>::max();
  for (int axis = 0; axis < 3; ++axis) {
    std::array<float, kBins> cost_above{};
    Bin above;
    for (int bin = bin_count - 1; bin > 0; --bin) {
      above.add(bins[axis][bin]);
      cost_above[bin] = cost_of(above);
    }
    Bin below;
    for (int bin = 1; bin < bin_count; ++bin) {
      below.add(bins[axis][bin - 1]);
      if (const float cost = cost_of(below) + cost_above[bin]; cost < min_value) {
        min_value = cost;
        best = {axis, centres.low[axis] + static_cast<float>(bin) / per_length[axis]};
      }
    }
  }
  return best;
}

BoxGroup group_of(std::span<IndexedBox> members) {
  Box box;
  for (const IndexedBox& member : members) box.add(member.box);
  return {members, box};
}

/// Partitions without branches, which would be mispredicted half of the time. Returns how many boxes lie below the
/// split.
size_t partition_at(std::span<IndexedBox> members, const Cut& cut) {
  size_t below = 0;
  for (IndexedBox& member : members) {
    const bool is_below = member.box.low[cut.axis] + member.box.high[cut.axis] < cut.at;
    std::swap(member, members[below]);
    below += is_below ? 1 : 0;
  }
  return below;
}

}  // namespace

BoxGroup split_off(BoxGroup& group, size_t leaf_size, bool evenly) {
  const std::span<IndexedBox> members = group.members;
  const std::optional<Cut> cut = evenly ? std::nullopt : cheapest_cut(members, leaf_size);
  size_t first_count = cut ? partition_at(members, *cut) : 0;
  if (first_count == 0 || first_count == members.size()) {
    first_count = members.size() / 2;
    std::nth_element(members.begin(), members.begin() + static_cast<std::ptrdiff_t>(first_count), members.end(),
                     [axis = group.box.longest_axis()](const IndexedBox& a, const IndexedBox& b) {
                       return twice_centre(a)[axis] < twice_centre(b)[axis];
                     });
  }
  group = group_of(members.first(first_count));
  return group_of(members.subspan(first_count));
}

}  // namespace durer
