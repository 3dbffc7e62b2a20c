// Recovers perspective-correct attributes from a pixel's position and its primitive's id, by homogeneous
// barycentrics (Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous Coordinates", 1997).
//
// With each corner written (x, y, w) about the pixel, the weight of a corner is the cross product of the other two's
// (x, y). No corner is divided by its w, so a triangle needs no clipping here.
#if defined(DURER_RASTER_WEIGHTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_RASTER_WEIGHTS_INL_H
#undef DURER_RASTER_WEIGHTS_INL_H
#else
#define DURER_RASTER_WEIGHTS_INL_H
#endif

#include "renderer/core/gather-inl.h"
#include "renderer/raster/frame.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

/// The same primitive in every lane.
struct OnePrimitive {
  const ClusterPrimitive* primitive;
  uint32_t id;

  [[nodiscard]] HWY_INLINE Ints ids() const { return splat(id); }
  template <class Record>
  HWY_INLINE Floats4 corner(const Record* records, int k) const {
    return splat_record(records + primitive->vertex(k));
  }
};

/// A primitive for each lane.
class ManyPrimitives {
 public:
  HWY_INLINE ManyPrimitives(const Draw& draw, const uint32_t* ids, uint32_t lanes)
      : ids_(select(mask_of_lanes(lanes), load(ids), splat(ids[lowest_lane(lanes)]))) {
    const Spilled<uint32_t> index(ids_ - splat(draw.first_id));
    const ClusterPrimitive* primitives = draw.geometry->primitives.data();
    for (int lane = 0; lane < kLanes; ++lane) primitives_[lane] = primitives + index[lane];
  }

  [[nodiscard]] HWY_INLINE Ints ids() const { return ids_; }
  template <class Record>
  HWY_INLINE Floats4 corner(const Record* records, int k) const {
    return gather_quads([&](int lane) HWY_ATTR { return load_quad(records + primitives_[lane]->vertex(k)); });
  }

 private:
  Ints ids_;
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

/// The barycentric weights of corners 1 and 2.
struct Barycentrics {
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
struct BarycentricPlanes {
  Floats3 at_pixel;
  Floats3 per_x;
  Floats3 per_y;
};

using Corners3 = std::array<Floats3, 3>;

// These fill their result in place: GCC would copy a returned one through memory, slowly, on AVX2.
HWY_INLINE void find_triangle_planes(const Corners3& c, BarycentricPlanes& planes) {
  const Floats3 edge_0 = cross(c[1], c[2]);
  const Floats3 edge_1 = cross(c[2], c[0]);
  const Floats3 edge_2 = cross(c[0], c[1]);
  const Floats3 sum = edge_0 + edge_1 + edge_2;
  planes.at_pixel = {edge_1.z, edge_2.z, sum.z};
  planes.per_x = {edge_1.x, edge_2.x, sum.x};
  planes.per_y = {edge_1.y, edge_2.y, sum.y};
}

/// Interpolates at the point of a line that is nearest to the pixel. The sum is negative, which marks a front face.
HWY_INLINE void find_line_planes(const Corners3& c, BarycentricPlanes& planes) {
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

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
