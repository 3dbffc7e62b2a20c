// Recovers perspective-correct attributes from a pixel's position and its primitive's id, by homogeneous
// barycentrics (Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous Coordinates", 1997).
//
// With each corner written (x, y, w) about the pixel, the weight of a corner is the cross product of the other two's
// (x, y). No corner is divided by its w, so a triangle needs no clipping here.
#include "renderer/raster/tile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/interpolate.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"
#include "renderer/core/gather-inl.h"
#include "renderer/raster/packet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// The same primitive in every lane.
struct OnePrimitive {
  const ClusterPrimitive* primitive;

  template <class Record>
  HWY_INLINE Floats4 corner(const Record* records, int k) const {
    return splat_record(records + primitive->vertex(k));
  }
};

/// A primitive for each lane.
class ManyPrimitives {
 public:
  HWY_INLINE ManyPrimitives(const Draw& draw, const uint32_t* ids, uint32_t lanes) {
    const Ints live_ids = select(mask_of_lanes(lanes), load(ids), splat(ids[lowest_lane(lanes)]));
    const Spilled<uint32_t> index(live_ids - splat(draw.first_id));
    const ClusterPrimitive* primitives = draw.set->primitives.data();
    for (int lane = 0; lane < kLanes; ++lane) primitives_[lane] = primitives + index[lane];
  }

  template <class Record>
  HWY_INLINE Floats4 corner(const Record* records, int k) const {
    return gather_quads([&](int lane) HWY_ATTR { return load_quad(records + primitives_[lane]->vertex(k)); });
  }

 private:
  std::array<const ClusterPrimitive*, kLanes> primitives_;
};

/// A quantity as its value at corner 0 and its change toward the other two.
template <class T>
struct Attribute {
  T base;
  T toward_1;
  T toward_2;
};

template <class T>
HWY_INLINE Attribute<T> attribute(const T& a, const T& b, const T& c) {
  return {a, b - a, c - a};
}

/// The weights of corners 1 and 2.
struct Weights {
  Floats of_1;
  Floats of_2;

  [[nodiscard]] HWY_INLINE Floats mix(const Attribute<Floats>& a) const {
    return MulAdd(a.toward_1, of_1, MulAdd(a.toward_2, of_2, a.base));
  }
  [[nodiscard]] HWY_INLINE Floats3 mix(const Attribute<Floats3>& a) const {
    return mul_add(a.toward_1, of_1, mul_add(a.toward_2, of_2, a.base));
  }
  [[nodiscard]] HWY_INLINE Floats change(const Attribute<Floats>& a) const {
    return MulAdd(a.toward_1, of_1, a.toward_2 * of_2);
  }
};

/// Unnormalised weights, which are linear over the screen: x and y for corners 1 and 2, z for the sum of all three.
struct WeightPlanes {
  Floats3 at_pixel;
  Floats3 per_x;
  Floats3 per_y;
};

using Corners3 = std::array<Floats3, 3>;

// These fill their result in place: GCC would copy a returned one through memory, slowly, on AVX2.
HWY_INLINE void find_triangle_planes(const Corners3& c, WeightPlanes& planes) {
  const Floats3 edge_0 = cross(c[1], c[2]);
  const Floats3 edge_1 = cross(c[2], c[0]);
  const Floats3 edge_2 = cross(c[0], c[1]);
  const Floats3 sum = edge_0 + edge_1 + edge_2;
  planes.at_pixel = {edge_1.z, edge_2.z, sum.z};
  planes.per_x = {edge_1.x, edge_2.x, sum.x};
  planes.per_y = {edge_1.y, edge_2.y, sum.y};
}

/// The point of the line that is nearest to the pixel. It faces the front, which a negative sum says.
HWY_INLINE void find_line_planes(const Corners3& c, WeightPlanes& planes) {
  const Floats along_x = MulSub(c[1].x, c[0].z, c[0].x * c[1].z);
  const Floats along_y = MulSub(c[1].y, c[0].z, c[0].y * c[1].z);
  const Floats from = MulAdd(c[0].x, along_x, c[0].y * along_y);
  const Floats length = MulAdd(c[1].x, along_x, c[1].y * along_y) - from;
  const Floats zero = splat(0.0F);
  planes.at_pixel = {CopySignToAbs(splat(1.0F), length) * from, zero, Neg(Abs(length))};
  planes.per_x = {zero, zero, zero};
  planes.per_y = {zero, zero, zero};
}

HWY_INLINE Floats3 unpack_normals(Floats word) {
  const Ints bits = bits_as_int(word);
  return {to_float(hn::ShiftRight<22>(hn::ShiftLeft<22>(bits))), to_float(hn::ShiftRight<22>(hn::ShiftLeft<12>(bits))),
          to_float(hn::ShiftRight<22>(hn::ShiftLeft<2>(bits)))};
}

/// Fills a batch for one surface. What is common is chosen at compile time; what is rare is tested for each packet.
template <bool kGeometry, bool kUv>
class Interpolator {
 public:
  Interpolator(const Frame& frame, const DrawnSurface& surface, Tile& tile)
      : draw_(*surface.draw),
        needs_(surface.needs),
        is_triangle_(surface.surface.part->primitive == Primitive::Triangle),
        batch_(tile.batch),
        tile_x_(to_float(hn::ShiftLeft<kSubpixelBits>(lane_x() + splat(tile.origin.x)) - splat(frame.centre().x))),
        tile_y_(to_float(hn::ShiftLeft<kSubpixelBits>(lane_y() + splat(tile.origin.y)) - splat(frame.centre().y))),
        front_sign_(splat(draw_.mirrored && is_triangle_ ? 0.0F : -0.0F)) {}

  /// Packets that lie within one primitive share its set-up with the packets that follow.
  HWY_NOINLINE HWY_FLATTEN void fill_uniform(std::span<const Packet> packets) const {
    for (size_t i = 0; i < packets.size();) {
      const Packet first = packets[i];
      const OnePrimitive primitive{&draw_.set->primitives[first.source - draw_.first_id]};
      const Setup setup = set_up(primitive, first.offset);
      do {
        const Floats x = splat(static_cast<float>((packet_x(packets[i].offset) - packet_x(first.offset)) * kSubpixels));
        const Floats y = splat(static_cast<float>((packet_y(packets[i].offset) - packet_y(first.offset)) * kSubpixels));
        emit(primitive, setup, mul_add(setup.planes.per_x, x, mul_add(setup.planes.per_y, y, setup.planes.at_pixel)),
             i);
      } while (++i < packets.size() && packets[i].source == first.source && is_triangle_);
    }
  }

  HWY_NOINLINE HWY_FLATTEN void fill_mixed(std::span<const Packet> packets, const uint32_t* ids) const {
    for (size_t i = 0; i < packets.size(); ++i) {
      const ManyPrimitives primitives(draw_, ids + packets[i].source, packets[i].lanes);
      const Setup setup = set_up(primitives, packets[i].offset);
      emit(primitives, setup, setup.planes.at_pixel, i);
    }
  }

 private:
  struct Setup {
    WeightPlanes planes;
    Attribute<Floats3> position;
    Attribute<Floats3> normal;
    Attribute<Floats> u;
    Attribute<Floats> v;
  };

  template <class Primitives>
  [[nodiscard]] HWY_INLINE Setup set_up(const Primitives& primitives, unsigned offset) const {
    const Floats pixel_x = tile_x_ + splat(static_cast<float>(packet_x(offset) * kSubpixels));
    const Floats pixel_y = tile_y_ + splat(static_cast<float>(packet_y(offset) * kSubpixels));
    const Vertex* vertices = draw_.set->vertices.data();
    const std::array<Floats4, 3> v{primitives.corner(vertices, 0), primitives.corner(vertices, 1),
                                   primitives.corner(vertices, 2)};
    Corners3 about_pixel;
    for (size_t k = 0; k < 3; ++k) {
      const Floats w = row_times(draw_.to_raster, 3, v[k].xyz());
      about_pixel[k] = {NegMulAdd(pixel_x, w, row_times(draw_.to_raster, 0, v[k].xyz())),
                        NegMulAdd(pixel_y, w, row_times(draw_.to_raster, 1, v[k].xyz())), w};
    }
    Setup setup{};
    find_triangle_planes(about_pixel, setup.planes);
    if (HWY_UNLIKELY(!is_triangle_)) find_line_planes(about_pixel, setup.planes);
    if constexpr (kGeometry) {
      setup.position = attribute(v[0].xyz(), v[1].xyz(), v[2].xyz());
      setup.normal = attribute(unpack_normals(v[0].w), unpack_normals(v[1].w), unpack_normals(v[2].w));
    }
    if constexpr (kUv) {
      const VertexPaint* paints = draw_.set->paints.data();
      const std::array<Floats4, 3> p{primitives.corner(paints, 0), primitives.corner(paints, 1),
                                     primitives.corner(paints, 2)};
      setup.u = attribute(p[0].x, p[1].x, p[2].x);
      setup.v = attribute(p[0].y, p[1].y, p[2].y);
    }
    return setup;
  }

  template <class Primitives>
  HWY_INLINE void emit(const Primitives& primitives, const Setup& setup, const Floats3& raw, size_t packet) const {
    const int at = static_cast<int>(packet) * kLanes;
    const Floats sum_sign = And(raw.z, splat(-0.0F));
    const Floats scale = splat(1.0F) / Or(Max(Abs(raw.z), splat(1e-30F)), sum_sign);
    // Snapping lets a sliver cover a sample that lies outside it, where its attributes must not be extrapolated.
    const Floats of_1 = saturate(raw.x * scale);
    const Weights weights{of_1, Min(Max(raw.y * scale, splat(0.0F)), splat(1.0F) - of_1)};

    if constexpr (kGeometry) {
      const Floats flip = Xor(sum_sign, front_sign_);
      const Floats3 normal = weights.mix(setup.normal);
      store3(weights.mix(setup.position), batch_.position, at);
      store3({Xor(normal.x, flip), Xor(normal.y, flip), Xor(normal.z, flip)}, batch_.normal, at);
    }
    if constexpr (kUv) {
      store(weights.mix(setup.u), &batch_.uv[0][at]);
      store(weights.mix(setup.v), &batch_.uv[1][at]);
      const Floats per_pixel = scale * splat(float{kSubpixels});
      store_slope(setup, setup.planes.per_x, weights, per_pixel, batch_.uv_per_x, at);
      store_slope(setup, setup.planes.per_y, weights, per_pixel, batch_.uv_per_y, at);
    }
    if (HWY_UNLIKELY(needs_.colour)) store_colour(primitives, weights, at);
    if constexpr (kGeometry && kUv) {
      if (HWY_UNLIKELY(needs_.tangents)) store_tangents(setup, Xor(sum_sign, front_sign_), at);
    }
  }

  /// By the quotient rule.
  HWY_INLINE static void store_slope(const Setup& setup, const Floats3& slope, const Weights& weights, Floats scale,
                                     std::array<FragmentBatch::Values, 2>& to, int at) {
    const Weights change{NegMulAdd(weights.of_1, slope.z, slope.x) * scale,
                         NegMulAdd(weights.of_2, slope.z, slope.y) * scale};
    store(change.change(setup.u), &to[0][at]);
    store(change.change(setup.v), &to[1][at]);
  }

  template <class Primitives>
  HWY_INLINE void store_colour(const Primitives& primitives, const Weights& weights, int at) const {
    Corners3 colours;
    for (int k = 0; k < 3; ++k)
      colours[k] = decode_pixels(bits_as_int(primitives.corner(draw_.set->paints.data(), k).z));
    store3(weights.mix(attribute(colours[0], colours[1], colours[2])), batch_.colour, at);
  }

  /// Solves edge = tangent * du + bitangent * dv for both edges, up to a positive factor. A back face has its whole
  /// frame reversed, so that a bump seen from behind is a dent.
  HWY_INLINE void store_tangents(const Setup& setup, Floats flip, int at) const {
    const Attribute<Floats>& u = setup.u;
    const Attribute<Floats>& v = setup.v;
    const Floats3& edge_1 = setup.position.toward_1;
    const Floats3& edge_2 = setup.position.toward_2;
    const Floats sign = CopySignToAbs(splat(1.0F), Xor(MulSub(u.toward_1, v.toward_2, u.toward_2 * v.toward_1), flip));
    store3((edge_1 * v.toward_2 - edge_2 * v.toward_1) * sign, batch_.tangent, at);
    store3((edge_2 * u.toward_1 - edge_1 * u.toward_2) * sign, batch_.bitangent, at);
  }

  const Draw& draw_;
  ShaderNeeds needs_;
  bool is_triangle_;
  FragmentBatch& batch_;
  /// Raster coordinates of the lanes of the tile's first packet.
  Floats tile_x_;
  Floats tile_y_;
  /// The sign bit of the weights' sum on a front face.
  Floats front_sign_;
};

template <bool kGeometry, bool kUv>
void fill(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets, const uint32_t* ids,
          Tile& tile) {
  const Interpolator<kGeometry, kUv> interpolator(frame, surface, tile);
  if (ids == nullptr) {
    interpolator.fill_uniform(packets);
  } else {
    interpolator.fill_mixed(packets, ids);
  }
}

void move_to_shading_space(const Draw& draw, const ShaderNeeds& needs, FragmentBatch& batch) {
  const mat3 linear_part(draw.to_shading);
  for (int i = 0; i < batch.count; i += kLanes) {
    store3(transform_point(draw.to_shading, load3(batch.position, i)), batch.position, i);
    store3(transform_direction(draw.normal_to_shading, load3(batch.normal, i)), batch.normal, i);
    if (!needs.tangents) continue;
    store3(transform_direction(linear_part, load3(batch.tangent, i)), batch.tangent, i);
    store3(transform_direction(linear_part, load3(batch.bitangent, i)), batch.bitangent, i);
  }
}

}  // namespace

void interpolate_packets(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets,
                         const uint32_t* ids, Tile& tile) {
  const ShaderNeeds& needs = surface.needs;
  tile.batch.count = static_cast<int>(packets.size()) * kLanes;
  if (needs.position_and_normal) {
    (needs.uv ? fill<true, true> : fill<true, false>)(frame, surface, packets, ids, tile);
    if (surface.draw->moved) move_to_shading_space(*surface.draw, needs, tile.batch);
  } else if (needs.uv || needs.colour) {
    (needs.uv ? fill<false, true> : fill<false, false>)(frame, surface, packets, ids, tile);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(interpolate_packets);

void interpolate(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets, const uint32_t* ids,
                 Tile& tile) {
  HWY_DYNAMIC_DISPATCH(interpolate_packets)(frame, surface, packets, ids, tile);
}

}  // namespace durer
#endif
