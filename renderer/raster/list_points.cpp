#include "renderer/geometry/point_tree.h"
#include "renderer/raster/points.h"

namespace durer {

void list_point_nodes(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list) {
  const vec2 centre = vec2(frame.centre()) / float{kSubpixels};
  const vec2 last(frame.target.size - 1);
  for (uint32_t index = begin; index < end; ++index) {
    const PointNode& node = point_tree_of(*draw.geometry)->nodes[index];
    Box extent;
    float min_w = std::numeric_limits<float>::max();
    for (int corner = 0; corner < 8; ++corner) {
      const vec4 raster = draw.to_raster * vec4(node.box.corner(corner), 1);
      extent.add(vec3(raster) * (1 / raster.w));
      min_w = std::min(min_w, raster.w);
    }
    // A node that extends behind the eye may appear anywhere in the image.
    const bool is_ahead = min_w > 1e-6F;
    const float reach =
        static_cast<float>(cloud_point_size(frame, draw, node.spacing, min_w) + (frame.job.is_adaptive ? 1 : 0)) / 2;
    const vec2 from =
        is_ahead ? glm::max(glm::floor(vec2(extent.low) / float{kSubpixels} + centre - reach + 0.9F), 0.0F) : vec2(0);
    const vec2 to =
        is_ahead ? glm::min(glm::floor(vec2(extent.high) / float{kSubpixels} + centre + reach + 0.1F), last) : last;
    if (!(from.x <= to.x && from.y <= to.y)) continue;
    const PixelBox box{static_cast<int16_t>(from.x), static_cast<int16_t>(from.y), static_cast<int16_t>(to.x),
                       static_cast<int16_t>(to.y)};
    frame.lists[list].items.push_back({box, (is_ahead ? extent.high.z * 1.0002F : 1) * kLineDepthBias,
                                       draw.first_surface, index, Item::kPointNode,
                                       static_cast<uint16_t>(node.point_count)});
  }
}

}  // namespace durer
