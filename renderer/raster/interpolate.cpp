// Fills a batch with the attributes that its shader asks for.
#include "renderer/raster/raster_path.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/interpolate.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"
#include "renderer/raster/barycentrics-inl.h"
#include "renderer/raster/packet-inl.h"
#include "renderer/raster/project-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// This scale is large enough that the normal of a tiny face can be normalised.
constexpr float kFaceNormalScale = 0x1p20F;

/// Interpolates the attributes of one surface into a batch. Common attributes are selected at compile time. With
/// `kRare`, the other needs are tested for each packet. With neither `kRare` nor `kGeometry`, it writes the triangle id
/// and the barycentrics.
template <bool kGeometry, bool kUv, bool kRare>
class Interpolator {
 public:
  Interpolator(const Frame& frame, const DrawnSurface& surface, Tile& tile)
      : draw_(*surface.draw),
        needs_(surface.needs),
        is_triangle_(surface.surface.submesh->primitive == Primitive::Triangle),
        has_tangents_(surface.surface.submesh->has_tangents),
        batch_(tile.batch),
        tile_x_(to_float(hn::ShiftLeft<kSubpixelBits>(lane_x() + splat(tile.origin.x)) -
                         splat(frame.centre().x - tile.jitter.x))),
        tile_y_(to_float(hn::ShiftLeft<kSubpixelBits>(lane_y() + splat(tile.origin.y)) -
                         splat(frame.centre().y - tile.jitter.y))),
        front_sign_(splat(draw_.mirrored && is_triangle_ ? 0.0F : -0.0F)) {}

  /// Packets that lie within one primitive share its set-up with the packets that follow.
  HWY_NOINLINE HWY_FLATTEN void fill_uniform(std::span<const Packet> packets) const {
    for (size_t i = 0; i < packets.size();) {
      const Packet first = packets[i];
      const OnePrimitive primitive{&draw_.geometry->primitives[first.source - draw_.first_id], first.source};
      const Setup setup = set_up(primitive, first.offset);
      const Floats3 step = setup.planes.per_x * splat(float{kPacketWidth * kSubpixels});
      do {
        Packet packet = packets[i];
        const Floats x = splat(static_cast<float>((packet_x(packet.offset) - packet_x(first.offset)) * kSubpixels));
        const Floats y = splat(static_cast<float>((packet_y(packet.offset) - packet_y(first.offset)) * kSubpixels));
        Floats3 raw = mul_add(setup.planes.per_x, x, mul_add(setup.planes.per_y, y, setup.planes.at_pixel));
        if (kPacketHeight == 1 || packet.lanes != kAllLanes || !is_triangle_) {
          emit<false>(primitive, setup, raw, i++);
          continue;
        }
        do {
          emit<true>(primitive, setup, raw, i++);
          raw = raw + step;
          packet.offset += kLanes;
        } while (i < packets.size() && std::memcmp(&packets[i], &packet, sizeof packet) == 0 &&
                 packet.offset % kBandPixels != 0);
      } while (i < packets.size() && packets[i].source == first.source && is_triangle_);
    }
  }

  HWY_NOINLINE HWY_FLATTEN void fill_mixed(std::span<const Packet> packets, const uint32_t* ids) const {
    for (size_t i = 0; i < packets.size(); ++i) {
      const ManyPrimitives primitives(draw_, ids + packets[i].source, packets[i].lanes);
      const Setup setup = set_up(primitives, packets[i].offset);
      emit<false>(primitives, setup, setup.planes.at_pixel, i);
    }
  }

 private:
  struct Setup {
    BarycentricPlanes planes;
    Attribute<Floats3> position;
    Attribute<Floats3> normal;
    Attribute<Floats> u;
    Attribute<Floats> v;
  };

  template <class Primitives>
  [[nodiscard]] HWY_INLINE Setup set_up(const Primitives& primitives, unsigned offset) const {
    const Floats pixel_x = tile_x_ + splat(static_cast<float>(packet_x(offset) * kSubpixels));
    const Floats pixel_y = tile_y_ + splat(static_cast<float>(packet_y(offset) * kSubpixels));
    const Vertex* vertices = draw_.geometry->vertices.data();
    const std::array<Floats4, 3> v{primitives.corner(vertices, 0), primitives.corner(vertices, 1),
                                   primitives.corner(vertices, 2)};
    Corners3 about_pixel;
    for (size_t k = 0; k < 3; ++k) {
      const Floats4 p =
          kRare && needs_.varyings
              ? clip_to_raster(draw_.to_raster, primitives.corner(draw_.clip_positions, static_cast<int>(k)))
              : to_raster(draw_.to_raster, v[k].xyz());
      about_pixel[k] = {NegMulAdd(pixel_x, p.w, p.x), NegMulAdd(pixel_y, p.w, p.y), p.w};
    }
    Setup setup{};
    find_triangle_planes(about_pixel, setup.planes);
    if (HWY_UNLIKELY(!is_triangle_)) find_line_planes(about_pixel, setup.planes);
    if constexpr (kGeometry) {
      setup.position = attribute(v[0].xyz(), v[1].xyz(), v[2].xyz());
      setup.normal = attribute(unpack_normals(v[0].w), unpack_normals(v[1].w), unpack_normals(v[2].w));
      if (kRare && needs_.flat_normals && is_triangle_) {
        const Mask is_generated = less(splat(0), And(bits_as_int(v[0].w), splat(kGeneratedNormal)));
        const Floats3 zero = splat(vec3(0));
        const Floats3 face = cross(setup.position.toward_1, setup.position.toward_2) * splat(kFaceNormalScale);
        setup.normal = {select(is_generated, face, setup.normal.base),
                        select(is_generated, zero, setup.normal.toward_1),
                        select(is_generated, zero, setup.normal.toward_2)};
      }
    }
    if constexpr (kUv) {
      const VertexAttributes* attributes = draw_.geometry->attributes.data();
      const std::array<Floats4, 3> p{primitives.corner(attributes, 0), primitives.corner(attributes, 1),
                                     primitives.corner(attributes, 2)};
      setup.u = attribute(p[0].x, p[1].x, p[2].x);
      setup.v = attribute(p[0].y, p[1].y, p[2].y);
    }
    return setup;
  }

  /// With `kInside`, the whole packet is known to lie in the triangle.
  template <bool kInside, class Primitives>
  HWY_INLINE void emit(const Primitives& primitives, const Setup& setup, const Floats3& raw, size_t packet) const {
    const int at = static_cast<int>(packet) * kLanes;
    const Floats sum_sign = And(raw.z, splat(-0.0F));
    const Floats scale = splat(1.0F) / (kInside ? raw.z : Or(Max(Abs(raw.z), splat(1e-30F)), sum_sign));
    // Snapping lets a sliver cover a sample that lies outside it, where its attributes must not be extrapolated.
    const Floats of_1 = kInside ? raw.x * scale : saturate(raw.x * scale);
    const Barycentrics weights{of_1,
                               kInside ? raw.y * scale : Min(Max(raw.y * scale, splat(0.0F)), splat(1.0F) - of_1)};

    if constexpr (kGeometry) {
      const Floats flip = Xor(sum_sign, front_sign_);
      const Floats3 normal = weights.mix(setup.normal);
      store3(weights.mix(setup.position), batch_.position, at);
      store3({Xor(normal.x, flip), Xor(normal.y, flip), Xor(normal.z, flip)}, batch_.normal, at);
    }
    if constexpr (kUv) store_uvs(setup.u, setup.v, setup.planes, weights, scale, batch_.uv_sets[0], at);
    if constexpr (!kGeometry && !kRare) {
      const Ints back = bits_as_int(Xor(sum_sign, front_sign_));
      store(Or(primitives.ids() + splat(draw_.first_triangle - draw_.first_id), back), &batch_.triangle[at]);
      store(weights.of_1, &batch_.corner_weight[1][at]);
      store(weights.of_2, &batch_.corner_weight[2][at]);
    }
    if (HWY_UNLIKELY(needs_.colour)) store_colour(primitives, weights, at);
    if constexpr (kRare) {
      const Floats side = Or(splat(1.0F), Xor(sum_sign, front_sign_));
      if (kGeometry && kUv && derives_tangents_from(0)) store_tangents(setup, setup.u, setup.v, side, at);
      for (uint32_t sets = needs_.uv_sets & ~1U; sets != 0; sets &= sets - 1) {
        const int set = lowest_lane(sets);
        const std::array<Attribute<Floats>, 4> pairs =
            attributes_of(primitives, draw_.geometry->extras[plane_of_uv_set(set)].data());
        const auto first = static_cast<size_t>(component_of_uv_set(set));
        store_uvs(pairs[first], pairs[first + 1], setup.planes, weights, scale, batch_.uv_sets[set], at);
        if (kGeometry && derives_tangents_from(set)) store_tangents(setup, pairs[first], pairs[first + 1], side, at);
      }
      if (kGeometry && needs_.tangents && has_tangents_) store_file_tangents(primitives, setup, weights, side, at);
      if (kGeometry && needs_.face_normal) {
        const Floats3 face = is_triangle_ ? cross(setup.position.toward_1, setup.position.toward_2) : setup.normal.base;
        store3(face * (side * splat(kFaceNormalScale)), batch_.face_normal, at);
      }
      if (kGeometry && needs_.corners) store_corners(setup, weights, side, at);
      if (kGeometry && needs_.screen) store_depth(to_raster(draw_.to_raster, weights.mix(setup.position)), side, at);
      if (!kGeometry && needs_.varyings) store_varyings(primitives, weights, side, at);
      if (!kGeometry && needs_.varying_derivatives) {
        const Floats per_pixel = scale * splat(float{kSubpixels});
        store_varying_slopes(primitives, slope_of(setup.planes.per_x, weights, per_pixel), batch_.varyings_per_x, at);
        store_varying_slopes(primitives, slope_of(setup.planes.per_y, weights, per_pixel), batch_.varyings_per_y, at);
      }
    }
  }

  /// Returns the screen-space derivative of the barycentrics, by the quotient rule.
  HWY_INLINE static Barycentrics slope_of(const Floats3& slope, const Barycentrics& weights, Floats scale) {
    return {NegMulAdd(weights.of_1, slope.z, slope.x) * scale, NegMulAdd(weights.of_2, slope.z, slope.y) * scale};
  }

  HWY_INLINE static void store_uvs(const Attribute<Floats>& u, const Attribute<Floats>& v,
                                   const BarycentricPlanes& planes, const Barycentrics& weights, Floats scale,
                                   UvValues& to, int at) {
    store(weights.mix(u), &to.uv[0][at]);
    store(weights.mix(v), &to.uv[1][at]);
    const Floats per_pixel = scale * splat(float{kSubpixels});
    const Barycentrics per_x = slope_of(planes.per_x, weights, per_pixel);
    store(per_x.change(u), &to.per_x[0][at]);
    store(per_x.change(v), &to.per_x[1][at]);
    const Barycentrics per_y = slope_of(planes.per_y, weights, per_pixel);
    store(per_y.change(u), &to.per_y[0][at]);
    store(per_y.change(v), &to.per_y[1][at]);
  }

  template <class Primitives>
  HWY_INLINE void store_colour(const Primitives& primitives, const Barycentrics& weights, int at) const {
    Corners3 colours;
    std::array<Floats, 3> alphas;
    for (int k = 0; k < 3; ++k) {
      const Ints packed = bits_as_int(primitives.corner(draw_.geometry->attributes.data(), k).z);
      colours[k] = decode_pixels(packed);
      alphas[k] = unpack_channel<3>(packed);
    }
    store3(weights.mix(attribute(colours[0], colours[1], colours[2])), batch_.colour, at);
    store(weights.mix(attribute(alphas[0], alphas[1], alphas[2])), &batch_.colour[3][at]);
  }

  [[nodiscard]] HWY_INLINE bool derives_tangents_from(int set) const {
    return needs_.tangents && !has_tangents_ && needs_.tangent_uv_set == set;
  }

  template <class Primitives>
  HWY_INLINE void store_file_tangents(const Primitives& primitives, const Setup& setup, const Barycentrics& weights,
                                      Floats side, int at) const {
    const std::array<Attribute<Floats>, 4> parts =
        attributes_of(primitives, draw_.geometry->extras[kTangentPlane].data());
    const Floats3 tangent = Floats3{weights.mix(parts[0]), weights.mix(parts[1]), weights.mix(parts[2])} * side;
    store3(tangent, batch_.tangent, at);
    store3(cross(weights.mix(setup.normal), tangent) * parts[3].base, batch_.bitangent, at);
  }

  /// Solves edge = tangent * du + bitangent * dv for both edges, up to a positive factor. A back face has its whole
  /// frame reversed, so that a bump seen from behind is a dent.
  HWY_INLINE void store_tangents(const Setup& setup, const Attribute<Floats>& u, const Attribute<Floats>& v,
                                 Floats side, int at) const {
    const Floats3& edge_1 = setup.position.toward_1;
    const Floats3& edge_2 = setup.position.toward_2;
    const Floats sign = CopySignToAbs(splat(1.0F), MulSub(u.toward_1, v.toward_2, u.toward_2 * v.toward_1) * side);
    store3((edge_1 * v.toward_2 - edge_2 * v.toward_1) * sign, batch_.tangent, at);
    store3((edge_2 * u.toward_1 - edge_1 * u.toward_2) * sign, batch_.bitangent, at);
  }

  HWY_INLINE void store_corners(const Setup& setup, const Barycentrics& weights, Floats side, int at) const {
    const Floats zero = splat(0.0F);
    const Floats one = splat(1.0F);
    size_t k = 0;
    for (const Barycentrics& corner : {Barycentrics{zero, zero}, Barycentrics{one, zero}, Barycentrics{zero, one}}) {
      store3(corner.mix(setup.position), batch_.corner_position[k], at);
      store3(corner.mix(setup.normal) * side, batch_.corner_normal[k++], at);
    }
    store3({one - weights.of_1 - weights.of_2, weights.of_1, weights.of_2}, batch_.corner_weight, at);
  }

  template <class Primitives>
  HWY_INLINE static std::array<Attribute<Floats>, 4> attributes_of(const Primitives& primitives, const vec4* records) {
    const std::array<Floats4, 3> c{primitives.corner(records, 0), primitives.corner(records, 1),
                                   primitives.corner(records, 2)};
    return {attribute(c[0].x, c[1].x, c[2].x), attribute(c[0].y, c[1].y, c[2].y), attribute(c[0].z, c[1].z, c[2].z),
            attribute(c[0].w, c[1].w, c[2].w)};
  }

  [[nodiscard]] const vec4* varying_plane(int plane) const {
    return draw_.varyings + static_cast<size_t>(plane) * draw_.geometry->vertices.size();
  }

  HWY_INLINE void store_depth(const Floats4& clip, Floats side, int at) const {
    store(splat(1.0F) - clip.z / clip.w, &batch_.screen[2][at]);
    store(side, &batch_.screen[3][at]);
  }

  template <class Primitives>
  HWY_INLINE void store_varyings(const Primitives& primitives, const Barycentrics& weights, Floats side, int at) const {
    for (int plane = 0; plane < draw_.varying_planes; ++plane) {
      const std::array<Attribute<Floats>, 4> values = attributes_of(primitives, varying_plane(plane));
      for (int k = 0; k < 4; ++k) store(weights.mix(values[k]), &batch_.varyings[4 * plane + k][at]);
    }
    const std::array<Attribute<Floats>, 4> clip = attributes_of(primitives, draw_.clip_positions);
    store_depth({weights.mix(clip[0]), weights.mix(clip[1]), weights.mix(clip[2]), weights.mix(clip[3])}, side, at);
  }

  template <class Primitives>
  HWY_INLINE void store_varying_slopes(const Primitives& primitives, const Barycentrics& change,
                                       std::array<FragmentBatch::Values, FragmentBatch::kMaxVaryings>& to,
                                       int at) const {
    for (int plane = 0; plane < draw_.varying_planes; ++plane) {
      const std::array<Attribute<Floats>, 4> values = attributes_of(primitives, varying_plane(plane));
      for (int k = 0; k < 4; ++k) store(change.change(values[k]), &to[4 * plane + k][at]);
    }
  }

  const Draw& draw_;
  ShaderNeeds needs_;
  bool is_triangle_;
  bool has_tangents_;
  FragmentBatch& batch_;

  /// Raster coordinates of the lanes of the tile's first packet.
  Floats tile_x_;
  Floats tile_y_;
  /// The sign bit that the sum of the barycentrics has on a front face.
  Floats front_sign_;
};

template <bool kGeometry, bool kUv, bool kRare>
void fill(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets, const uint32_t* ids,
          Tile& tile) {
  const Interpolator<kGeometry, kUv, kRare> interpolator(frame, surface, tile);
  if (ids == nullptr) {
    interpolator.fill_uniform(packets);
  } else {
    interpolator.fill_mixed(packets, ids);
  }
}

void store_pixel_centres(std::span<const Packet> packets, Tile& tile) {
  int at = 0;
  for (const Packet& packet : packets) {
    store(to_float(lane_x() + splat(tile.origin.x + packet_x(packet.offset))) + splat(0.5F), &tile.batch.screen[0][at]);
    store(to_float(lane_y() + splat(tile.origin.y + packet_y(packet.offset))) + splat(0.5F), &tile.batch.screen[1][at]);
    at += kLanes;
  }
}

void move_to_shading_space(const Draw& draw, const ShaderNeeds& needs, FragmentBatch& batch) {
  const mat3 linear_part(draw.to_shading);
  for (int i = 0; i < batch.count; i += kLanes) {
    store3(transform_point(draw.to_shading, load3(batch.position, i)), batch.position, i);
    store3(transform_direction(draw.normal_to_shading, load3(batch.normal, i)), batch.normal, i);
    if (needs.face_normal)
      store3(transform_direction(draw.normal_to_shading, load3(batch.face_normal, i)), batch.face_normal, i);
    for (size_t k = 0; k < 3 && needs.corners; ++k) {
      store3(transform_point(draw.to_shading, load3(batch.corner_position[k], i)), batch.corner_position[k], i);
      store3(transform_direction(draw.normal_to_shading, load3(batch.corner_normal[k], i)), batch.corner_normal[k], i);
    }
    if (!needs.tangents) continue;
    store3(transform_direction(linear_part, load3(batch.tangent, i)), batch.tangent, i);
    store3(transform_direction(linear_part, load3(batch.bitangent, i)), batch.bitangent, i);
  }
}

}  // namespace

void interpolate_packets(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets,
                         const uint32_t* ids, Tile& tile) {
  const ShaderNeeds& needs = surface.needs;
  if (needs.varyings) {
    (needs.uv() ? fill<false, true, true> : fill<false, false, true>)(frame, surface, packets, ids, tile);
    store_pixel_centres(packets, tile);
  } else if (needs.position_and_normal) {
    const auto common = needs.uv() ? fill<true, true, false> : fill<true, false, false>;
    const auto rare = needs.uv() ? fill<true, true, true> : fill<true, false, true>;
    (needs.tangents || needs.uv_sets > 1 || needs.flat_normals || needs.face_normal || needs.corners || needs.screen
         ? rare
         : common)(frame, surface, packets, ids, tile);
    if (needs.screen) store_pixel_centres(packets, tile);
    if (surface.draw->moved) move_to_shading_space(*surface.draw, needs, tile.batch);
  } else if (needs.triangle) {
    if (needs.uv_sets > 1) fill<false, false, true>(frame, surface, packets, ids, tile);
    (needs.uv() ? fill<false, true, false> : fill<false, false, false>)(frame, surface, packets, ids, tile);
  } else if (needs.uv_sets != 0 || needs.colour) {
    (needs.uv() ? fill<false, true, true> : fill<false, false, true>)(frame, surface, packets, ids, tile);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(interpolate_packets);
HWY_EXPORT(move_to_shading_space);

void interpolate_primitives(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets,
                            const uint32_t* ids, Tile& tile) {
  HWY_DYNAMIC_DISPATCH(interpolate_packets)(frame, surface, packets, ids, tile);
}

void move_batch_to_shading_space(const DrawnSurface& surface, FragmentBatch& batch) {
  HWY_DYNAMIC_DISPATCH(move_to_shading_space)(*surface.draw, surface.needs, batch);
}

}  // namespace durer
#endif
