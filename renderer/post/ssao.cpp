#include "renderer/post/ssao.h"

#include <algorithm>
#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/post/ssao.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// The distance of the background, where the far plane is at 1.
constexpr float kNothing = 1e6F;

/// Positions in view space. A pixel is `pitch` wide, times its distance in a perspective view.
struct Unprojection {
  Floats x;
  Floats y;
  Floats pitch;
  bool orthographic;

  [[nodiscard]] HWY_INLINE Floats pixel_width(Floats distance) const { return orthographic ? pitch : pitch * distance; }
  [[nodiscard]] HWY_INLINE Floats3 at(ivec2 offset, Floats distance) const {
    const Floats width = pixel_width(distance);
    return {(x + splat(static_cast<float>(offset.x))) * width, (y + splat(static_cast<float>(offset.y))) * width,
            distance};
  }
};

/// Returns the tangent toward whichever neighbour continues the surface more smoothly, so that a silhouette does not
/// bend the normal.
HWY_INLINE Floats3 surface_step(const Unprojection& view, const float* centre, ivec2 step, std::ptrdiff_t stride) {
  const Floats here = load(centre);
  const Floats ahead = load(centre + stride);
  const Floats behind = load(centre - stride);
  const Mask forward = Abs(ahead + ahead - here - load(centre + 2 * stride)) + Abs(ahead - here) <
                       Abs(behind + behind - here - load(centre - 2 * stride)) + Abs(behind - here);
  const Floats3 point = view.at({0, 0}, here);
  return normalize(select(forward, view.at(step, ahead) - point, point - view.at(-step, behind)));
}

}  // namespace

void distances_of_row(const float* depths, int width, const ViewVolume& volume, float* distances) {
  const auto near_fraction = static_cast<float>(volume.near_distance / volume.far_distance);
  for (int x = 0; x < width; x += kLanes) {
    const Floats depth = load(depths + x);
    const Floats distance = volume.orthographic
                                ? NegMulAdd(depth, splat(1 - near_fraction), splat(1.0F))
                                : splat(near_fraction) / MulAdd(depth, splat(1 - near_fraction), splat(near_fraction));
    store(select(And(depth > splat(0.0F), first_lanes(width - x)), distance, splat(kNothing)), distances + x);
  }
}

/// The facets of a smooth surface must not occlude each other, so a sample counts only above this sine of its
/// elevation.
constexpr float kMinRise = 0.12F;
/// A sample that is this many kernel radii away belongs to another object in front, and must not occlude.
constexpr float kReachInRadii = 2.5F;

/// Sums the occlusion in a perspective view, in units of the centre's distance. It takes each sample's lateral offset
/// at the centre's distance, which shortens the arithmetic by a third and changes only distant, faint samples.
HWY_INLINE Floats sum_quickly(const SsaoGrid& grid, const float* centre, const Unprojection& view,
                              const Floats3& normal) {
  const Floats inverse_distance = splat(1.0F) / load(centre);
  const Floats3 ray{view.x * view.pitch, view.y * view.pitch, splat(1.0F)};
  const Floats ray_squared = dot(ray, ray);
  const Floats ray_height = dot(ray, normal);
  const Floats per_reach = splat(1 / (grid.pitch * kReachInRadii * grid.radius));
  Floats hidden = splat(0.0F);
  for (const SsaoGrid::Pair& pair : grid.pairs) {
    const Floats offset_height = MulAdd(normal.x, splat(pair.offset.x), normal.y * splat(pair.offset.y));
    const Floats along_ray = MulAdd(ray.x, splat(2 * pair.offset.x), ray.y * splat(2 * pair.offset.y));
    const auto occlusion = [&](Floats distance, Floats height, Floats along) HWY_ATTR {
      const Floats excess = MulSub(distance, inverse_distance, splat(1.0F));
      const Floats squared = MulAdd(excess, MulAdd(excess, ray_squared, along), splat(pair.squared_length));
      const Floats inverse = rough_inverse_sqrt(squared);
      const Floats rise = MulSub(MulAdd(excess, ray_height + height, height), inverse, splat(kMinRise));
      return Max(rise, splat(0.0F)) * Max(NegMulAdd(squared * inverse, per_reach, splat(1.0F)), splat(0.0F));
    };
    hidden = hidden + (occlusion(load(centre + pair.cells), offset_height, along_ray) +
                       occlusion(load(centre - pair.cells), Neg(offset_height), Neg(along_ray)));
  }
  return hidden;
}

/// Computes the occlusion factors of one vector of grid cells.
HWY_INLINE Floats shade_at(const SsaoGrid& grid, int x, int y, bool is_quick = false) {
  constexpr float kStrength = 3.0F;
  constexpr float kDarkest = 0.2F;
  const View<float>& distances = grid.distances;
  const auto stride = static_cast<std::ptrdiff_t>(distances.stride);
  const float* centre = &distances.at(x, y);
  const Floats distance = load(centre);
  const Mask covered = distance < splat(kNothing);
  if (none(covered)) return splat(1.0F);
  const Unprojection view{Iota(kFloat, static_cast<float>(x - distances.width / 2.0)),
                          splat(static_cast<float>(y - distances.height / 2.0)), splat(grid.pitch), grid.orthographic};
  const Floats3 point = view.at({0, 0}, distance);
  const Floats3 normal =
      normalize(cross(surface_step(view, centre, {0, 1}, stride), surface_step(view, centre, {1, 0}, 1)));
  const Floats per_reach = splat(1.0F) / (view.pixel_width(distance) * splat(kReachInRadii * grid.radius));
  Floats hidden = is_quick ? sum_quickly(grid, centre, view, normal) : splat(0.0F);
  for (const ivec2 offset : std::span(grid.offsets).first(is_quick ? 0 : grid.offsets.size())) {
    const Floats3 to_sample = view.at(offset, load(centre + offset.y * stride + offset.x)) - point;
    const Floats squared = dot(to_sample, to_sample);
    const Floats inverse = rough_inverse_sqrt(squared + splat(1e-30F));
    const Floats rise = Max(MulSub(dot(to_sample, normal), inverse, splat(kMinRise)), splat(0.0F));
    hidden = MulAdd(rise, Max(NegMulAdd(squared * inverse, per_reach, splat(1.0F)), splat(0.0F)), hidden);
  }
  const Floats factor = NegMulAdd(hidden, splat(kStrength / static_cast<float>(grid.offsets.size())), splat(1.0F));
  return select(covered, Max(factor, splat(kDarkest)), splat(1.0F));
}

void shade_of_row(const SsaoGrid& grid, int y, bool is_quick, float* shade) {
  for (int x = 0; x < grid.distances.width; x += kLanes)
    store(shade_at(grid, x, y, is_quick && !grid.orthographic), shade + x);
}

void clear_distances(Plane<float>& distances) { distances.fill(kNothing); }

/// Upsamples one row, and calls use(x, factors, spread of the surrounding cells) for each vector that is not all
/// background. `depths` and `shade` have a border of one cell.
template <class Use>
HWY_INLINE void enlarge_row(const Plane<float>& depth, const Plane<float>& depths, const Plane<float>& shade, int step,
                            int y, const Use& use) {
  constexpr float kSameSurface = 0.004F;  // This is a fraction of the depth.
  const float per_pixel = 1 / static_cast<float>(step);
  const float first_cell = 1 - std::floor(static_cast<float>(step) / 2) * per_pixel + 1e-3F;
  const float down = static_cast<float>(y) * per_pixel + first_cell;
  const auto top = static_cast<int>(down);
  for (int x = 0; x < depth.width(); x += kLanes) {
    const Floats own = load(depth.row(y) + x);
    const Mask is_drawn = And(own > splat(0.0F), first_lanes(depth.width() - x));
    if (none(is_drawn)) continue;
    const Floats across = MulAdd(Iota(kFloat, static_cast<float>(x)), splat(per_pixel), splat(first_cell));
    const Ints left = ConvertTo(kInt, across);
    const int first = GetLane(left);
    const auto order = IndicesFromVec(kFloat, Min(left - splat(first), splat(kLanes - 1)));
    const Floats weight_x = across - to_float(left);
    const Floats tolerance = own * splat(kSameSurface);
    Floats hidden = splat(0.0F);
    Floats total = splat(0.0F);
    std::array<Floats, 4> cells;
    for (int k = 0; k < 4; ++k) {
      const Floats gap = Abs(TableLookupLanes(load(depths.row(top + k / 2) + first + k % 2), order) - own);
      const float weight_y = k / 2 == 0 ? 1 - glm::fract(down) : glm::fract(down);
      const Floats likeness = rough_inverse_sqrt(gap + tolerance);
      const Floats weight =
          MulAdd(k % 2 == 0 ? splat(1.0F) - weight_x : weight_x, splat(weight_y), splat(1e-3F)) * likeness * likeness;
      cells[k] = TableLookupLanes(load(shade.row(top + k / 2) + first + k % 2), order);
      hidden = MulAdd(splat(1.0F) - cells[k], weight, hidden);
      total = total + weight;
    }
    const Floats spread = Max(Abs(cells[0] - cells[3]), Abs(cells[1] - cells[2]));
    use(x, splat(1.0F) - IfThenElseZero(is_drawn, hidden / total), spread);
  }
}

/// Where the cells disagree, the pixels are computed on the `fine` grid, if there is one.
void factors_of_row(const Plane<float>& depth, const Plane<float>& depths, const Plane<float>& shade, int step, int y,
                    const SsaoGrid* fine, float* factors) {
  constexpr float kMaxSpread = 0.1F;
  for (int x = 0; x < depth.width(); x += kLanes) store(splat(1.0F), factors + x);
  enlarge_row(depth, depths, shade, step, y, [&](int x, Floats factor, Floats spread) HWY_ATTR {
    store(fine != nullptr && !none(spread > splat(kMaxSpread)) ? shade_at(*fine, x, y) : factor, factors + x);
  });
}

/// Blurs over about one pixel, because the factors come from one sample and the image from many.
void soften_row(const Plane<float>& sharp, int y, float* soft) {
  constexpr float kToEachSide = 0.2F;
  const std::array rows{sharp.row(std::max(y - 1, 0)), sharp.row(y), sharp.row(std::min(y + 1, sharp.height() - 1))};
  const auto blend = [](Floats before, Floats own, Floats after)
                         HWY_ATTR { return MulAdd(before - own + (after - own), splat(kToEachSide), own); };
  const auto column = [&](int x) HWY_ATTR { return blend(load(rows[0] + x), load(rows[1] + x), load(rows[2] + x)); };
  const int width = sharp.width();
  for (int x = 0; x < width; x += kLanes) {
    const bool is_inside = x > 0 && x + kLanes < width;
    store(is_inside ? blend(column(x - 1), column(x), column(x + 1)) : column(x), soft + x);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(distances_of_row);
HWY_EXPORT(shade_of_row);
HWY_EXPORT(clear_distances);
HWY_EXPORT(factors_of_row);
HWY_EXPORT(soften_row);

void SsaoGrid::set_up(ivec2 size, const ViewVolume& volume, int pair_count, double nearest) {
  constexpr double kGoldenAngle = 2.399963229728653;
  constexpr float kDiscFraction = 0.09F;
  orthographic = volume.orthographic;
  pitch = static_cast<float>((volume.top - volume.bottom) / size.y /
                             (orthographic ? volume.far_distance : volume.near_distance));
  radius = std::max(3.0F, kDiscFraction * static_cast<float>(std::min(size.x, size.y)));
  // The kernel is a spiral that is densest at the centre. Its offsets come in opposite pairs, so that it is balanced.
  offsets.clear();
  for (int pair = 0; pair < pair_count; ++pair) {
    const double along = (pair + 0.5) / pair_count;
    const double angle = kGoldenAngle * pair / 2;
    const ivec2 offset =
        glm::round(dvec2(std::cos(angle), std::sin(angle)) * (nearest + (radius - nearest) * along * std::sqrt(along)));
    offsets.insert(offsets.end(), {offset, -offset});
  }
  if (distances.size() != size) {
    const int border = static_cast<int>(radius) + 18;  // The border also has room for a vector's overhang.
    bordered.resize(size + 2 * border);
    HWY_DYNAMIC_DISPATCH(clear_distances)(bordered);
    distances = {&bordered.at(border, border), size.x, size.y, bordered.stride()};
  }
  pairs.clear();
  for (size_t i = 0; i < offsets.size(); i += 2) {
    const vec2 offset = vec2(offsets[i]) * pitch;
    pairs.push_back({offsets[i].y * static_cast<std::ptrdiff_t>(distances.stride) + offsets[i].x, offset,
                     glm::dot(offset, offset)});
  }
}

void Ssao::find(const Plane<float>& depth, const PixelRect& area, const ViewVolume& volume, bool is_quick) {
  constexpr int kVectorOverhang = 16;
  constexpr double kNearestPixels = 1.5;
  // The grid has at least 360 rows in a still image, and about 220 in a moving frame.
  const int pairs = is_quick ? 14 : 48;
  depth_ = &depth;
  area_ = area;
  const int shorter = std::min(depth.width(), depth.height());
  step_ = std::max(is_quick ? (shorter + 110) / 220 : shorter / 360, 1);
  const ivec2 size = (depth.size() + step_ - 1) / step_;
  if (coarse_.distances.size() != size) {
    for (Plane<float>* plane : {&depths_, &shade_}) plane->resize(size + ivec2(2 + 2 * kVectorOverhang, 3));
    depths_.fill(0);
    shade_.fill(1);
  }
  coarse_.set_up(size, volume, pairs, std::max(kNearestPixels / step_, 0.75));
  for_each_row(pool_, size.y, [&](int y) {
    const int source_y = std::min(y * step_ + step_ / 2, depth.height() - 1);
    float* cells = &depths_.at(1, y + 1);
    std::fill_n(cells, size.x, 0.0F);
    if (source_y >= area.first.y && source_y < area.end.y) {
      const float* row = depth.row(source_y);
      const int step = step_;
      int cell = (area.first.x + step - 1 - step / 2) / step;
      for (int x = cell * step + step / 2, end = area.end.x; x < end; x += step) cells[cell++] = row[x];
      if (area.end.x == depth.width() && cell < size.x) cells[cell] = row[area.end.x - 1];
    }
    HWY_DYNAMIC_DISPATCH(distances_of_row)(cells, size.x, volume, coarse_.distances.row(y));
  });
  for_each_row(pool_, size.y, [&](int y) {
    HWY_DYNAMIC_DISPATCH(shade_of_row)(coarse_, y, is_quick, &shade_.at(1, y + 1));
  });

  has_fine_ = !is_quick && step_ > 1;
  if (!has_fine_) return;
  fine_.set_up(depth.size(), volume, pairs, kNearestPixels);
  for_each_row(pool_, depth.height(), [&](int y) {
    HWY_DYNAMIC_DISPATCH(distances_of_row)(depth.row(y), depth.width(), volume, fine_.distances.row(y));
  });
}

View<const float> Ssao::factors() {
  factors_.resize(depth_->size());
  for_each_row(pool_, depth_->height(), [&](int y) {
    HWY_DYNAMIC_DISPATCH(factors_of_row)
    (*depth_, depths_, shade_, step_, y, has_fine_ ? &fine_ : nullptr, factors_.row(y));
  });
  softened_.resize(depth_->size());
  for_each_row(pool_, depth_->height(), [&](int y) {
    HWY_DYNAMIC_DISPATCH(soften_row)(factors_, y, softened_.row(y));
  });
  return softened_.view();
}

}  // namespace durer
#endif
