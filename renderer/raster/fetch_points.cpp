#include "renderer/geometry/point_tree.h"
#include "renderer/material/palettes.h"
#include "renderer/raster/points.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/fetch_points.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"
#include "renderer/raster/barycentrics-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

template <class T>
HWY_INLINE Ints look_up(const T* values, const Spilled<uint32_t>& indices) {
  Spilled<uint32_t> found;
  for (int lane = 0; lane < kLanes; ++lane) found.lanes[lane] = values[indices[lane]];
  return load(found.lanes.data());
}

/// Returns where the cloud has the scalar to show, if it has it.
ScalarSource source_in(const PointTree& cloud, const Draw& draw, const Colouring* colouring) {
  if (colouring == nullptr) return ScalarSource::None;
  if (draw.scalar_field) return ScalarSource::Field;
  const ScalarSource wanted = colouring->source;
  const bool has_it = wanted == ScalarSource::Height || (wanted == ScalarSource::Intensity && cloud.has_intensities) ||
                      (wanted == ScalarSource::Class && !cloud.classes.empty());
  return has_it ? wanted : ScalarSource::None;
}

HWY_INLINE void store_normals(const Floats3& position, const Floats3& normal, const ShaderNeeds& needs,
                              FragmentBatch& batch, int at) {
  store3(position, batch.position, at);
  store3(normal, batch.normal, at);
  if (needs.face_normal) store3(normal, batch.face_normal, at);
  for (size_t k = 0; k < 3 && needs.corners; ++k) {
    store3(position, batch.corner_position[k], at);
    store3(normal, batch.corner_normal[k], at);
    store(splat(k == 0 ? 1.0F : 0.0F), &batch.corner_weight[k][at]);
  }
}

}  // namespace

void fetch_packets(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets,
                   const uint32_t* ids, FragmentBatch& batch) {
  const Draw& draw = *surface.draw;
  const PointTree& cloud = *point_tree_of(*draw.geometry);
  const Colouring* colouring = frame.job.clouds.colouring;
  const ScalarSource source = source_in(cloud, draw, colouring);
  const Rgba* palette = source != ScalarSource::None ? colouring->palette().data() : nullptr;
  // This line maps a stored value to its entry in the palette.
  dvec2 line = source != ScalarSource::None ? colouring->to_fraction() * 255.0 : dvec2(0);
  if (source == ScalarSource::Intensity)
    line = {line.x * (cloud.intensity_high - cloud.intensity_low) / 255, line.x * cloud.intensity_low + line.y};
  const Floats factor = splat(static_cast<float>(line.x));
  const Floats offset = splat(static_cast<float>(line.y));
  const float* values = draw.scalar_field ? cloud.scalars[*draw.scalar_field].data() : nullptr;
  const vec4 height = frame.job.clouds.height * draw.to_shading * 255.0F;
  int at = 0;
  for (const Packet& packet : packets) {
    const Ints own = ids == nullptr ? splat(packet.source)
                                    : select(mask_of_lanes(packet.lanes), load(ids + packet.source),
                                             splat(ids[packet.source + lowest_lane(packet.lanes)]));
    const Spilled<uint32_t> index(own - splat(draw.first_id));
    const Floats4 point = gather_quads([&](int lane) HWY_ATTR { return load_quad(&cloud.points[index[lane]]); });
    if (surface.needs.position_and_normal) {
      const Ints normals = cloud.normals.empty() ? splat(0) : look_up(cloud.normals.data(), index);
      store_normals(point.xyz(), unpack_normals(bits_as_float(normals)), surface.needs, batch, at);
    }
    Ints colour = bits_as_int(point.w);
    if (source == ScalarSource::Class) {
      colour = look_up(palette, Spilled<uint32_t>(look_up(cloud.classes.data(), index)));
    } else if (source != ScalarSource::None) {
      const Floats entry = source == ScalarSource::Height
                               ? dot(point.xyz(), splat(vec3(height))) + splat(height.w)
                               : MulAdd(values != nullptr ? GatherIndex(kFloat, values, load(index.lanes.data()))
                                                          : to_float(And(hn::ShiftRight<24>(colour), splat(255))),
                                        factor, offset);
      colour =
          look_up(palette, Spilled<uint32_t>(And(round_small(Clamp(entry, splat(0.0F), splat(255.0F))), splat(255))));
    }
    store3(decode_pixels(colour), batch.colour, at);
    store(splat(1.0F), &batch.colour[3][at]);
    at += kLanes;
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(fetch_packets);

void fetch_points(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets, const uint32_t* ids,
                  FragmentBatch& batch) {
  HWY_DYNAMIC_DISPATCH(fetch_packets)(frame, surface, packets, ids, batch);
}

}  // namespace durer
#endif
