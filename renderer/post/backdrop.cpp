#include "renderer/post/backdrop.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/post/backdrop.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/gather-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Approximates atan2(y, x) / pi, with an error below 1e-5 (Hastings, 1955).
HWY_INLINE Floats half_turns(Floats y, Floats x) {
  const Floats t = Min(Abs(x), Abs(y)) / Max(Max(Abs(x), Abs(y)), splat(1e-30F));
  const Floats octant =
      t * splat(1 / kPiF) * polynomial(t * t, 0.999866F, -0.3302995F, 0.180141F, -0.085133F, 0.0208351F);
  const Floats quadrant = select(Abs(y) > Abs(x), splat(0.5F) - octant, octant);
  return CopySignToAbs(select(x < splat(0.0F), splat(1.0F) - quadrant, quadrant), y);
}

}  // namespace

void add_backdrop_row(const Sky& sky, const vec3& first, const vec3& per_x, int y, LinearImage& image) {
  const Plane<vec4>& map = sky.map->image();
  const vec2 size = map.size() - 2;
  const size_t stride = map.stride();
  const std::array<float*, 3> rows{image[0].row(y), image[1].row(y), image[2].row(y)};
  for (int x = 0; x < image[0].width(); x += kLanes) {
    const Floats uncovered = splat(1.0F) - load(image[3].row(y) + x);
    if (none(uncovered > splat(0.0F))) continue;
    const Floats3 ray = mul_add(splat(per_x), Iota(kFloat, static_cast<float>(x)), splat(first));
    const Floats level = Sqrt(MulAdd(ray.x, ray.x, ray.z * ray.z));
    const Floats across = MulAdd(half_turns(ray.x, Neg(ray.z)), splat(size.x / 2), splat(size.x / 2 + 0.5F));
    const Floats down = MulAdd(half_turns(level, ray.y), splat(size.y), splat(0.5F));
    const Ints column = Clamp(ConvertTo(kInt, across), splat(0), splat(map.width() - 2));
    const Ints row = Clamp(ConvertTo(kInt, down), splat(0), splat(map.height() - 2));
    const Spilled<int32_t> at(row * splat(static_cast<int32_t>(stride)) + column);
    const auto texels = [&](size_t offset) HWY_ATTR {
      return gather_quads([&](int lane) HWY_ATTR { return load_quad(map.row(0) + at[lane] + offset); }).xyz();
    };
    const auto between = [](const Floats3& from, const Floats3& to, Floats fraction)
                             HWY_ATTR { return mul_add(to - from, fraction, from); };
    const Floats fraction = across - to_float(column);
    const Floats3 light = between(between(texels(0), texels(1), fraction),
                                  between(texels(stride), texels(stride + 1), fraction), down - to_float(row));
    store3(mul_add(light, uncovered * splat(sky.strength), load3(rows, x)), rows, x);
    store(splat(1.0F), image[3].row(y) + x);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(add_backdrop_row);

void add_backdrop(const Sky& sky, const Camera& camera, LinearImage& image, ThreadPool& pool) {
  const dvec2 size = image[0].size();
  const double pixel = 2 * std::tan(glm::radians(camera.view_angle) / 2) / size.y;
  const vec3 per_x = vec3(camera.right() * pixel) * sky.map_to_world;
  const dvec3 per_y = camera.up() * -pixel;
  const dvec3 left = camera.forward() + camera.right() * (pixel * (0.5 - size.x / 2));
  for_each_row(pool, image[0].height(), [&](int y) {
    const vec3 first = vec3(left + per_y * (y + 0.5 - size.y / 2)) * sky.map_to_world;
    HWY_DYNAMIC_DISPATCH(add_backdrop_row)(sky, first, per_x, y, image);
  });
}

}  // namespace durer
#endif
