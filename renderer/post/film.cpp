#include "renderer/post/film.h"

#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/post/film.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/assert.h"
#include "renderer/core/colour-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

void add_row(const LinearImage& pass, const float* shade, int y, bool is_first, bool clamp, LinearImage& sum) {
  for (int x = 0; x < pass[0].width(); x += kLanes) {
    const Floats alpha = load(pass[3].row(y) + x);
    for (size_t c = 0; c < 4; ++c) {
      Floats value = load(pass[c].row(y) + x);
      if (c < 3 && shade != nullptr) value = value * load(shade + x);
      if (clamp) value = Min(value, alpha);
      float* total = sum[c].row(y) + x;
      store(is_first ? value : value + load(total), total);
    }
  }
}

HWY_INLINE Floats apply_curve(ToneCurve curve, Floats x) {
  if (curve == ToneCurve::Reinhard) return x / (x + splat(1.0F));
  // Narkowicz's fit to the ACES curve (2016), which expects 0.6 times the exposure.
  const Floats c = x * splat(0.6F);
  return curve != ToneCurve::Filmic ? x : polynomial(c, 0.0F, 0.03F, 2.51F) / polynomial(c, 0.14F, 0.59F, 2.43F);
}

/// The Khronos PBR Neutral tone mapper (2024). Colours below the knee keep their hue and lose only a dielectric's
/// reflection. Brighter colours are compressed and desaturated.
HWY_INLINE Floats3 neutral_curve(const Floats3& colour) {
  constexpr float kReflection = 0.04F;
  constexpr float kKnee = 0.8F - kReflection;
  constexpr float kDesaturation = 0.15F;
  const Floats min_value = Min(Min(Min(colour.x, colour.y), colour.z), splat(2 * kReflection));
  const Floats offset = polynomial(min_value, 0.0F, 1.0F, -1 / (4 * kReflection));
  const Floats3 shifted = colour - Floats3{offset, offset, offset};
  const Floats peak = Max(Max(Max(shifted.x, shifted.y), shifted.z), splat(kKnee));
  const Floats new_peak = splat(1.0F) - splat((1 - kKnee) * (1 - kKnee)) / (peak + splat(1 - 2 * kKnee));
  const Floats kept = splat(1.0F) / MulAdd(peak - new_peak, splat(kDesaturation), splat(1.0F));
  const Floats white = NegMulAdd(new_peak, kept, new_peak);
  return mul_add(shifted, new_peak / peak * kept, Floats3{white, white, white});
}

void resolve_row(const LinearImage& sum, int passes, const Tone& tone, int y, Rgba background, Rgba* pixels) {
  const Floats fraction = splat(1 / static_cast<float>(passes));
  const Floats gain = splat(static_cast<float>(std::exp2(tone.stops)));
  const Floats3 behind = decode_pixels(splat(background));
  const std::array<const float*, 3> rows{sum[0].row(y), sum[1].row(y), sum[2].row(y)};
  for (int x = 0; x < sum[0].width(); x += kLanes) {
    const Floats alpha = saturate(load(sum[3].row(y) + x) * fraction);
    Floats3 exposed = load3(rows, x) * (fraction * gain / Max(alpha, splat(1e-6F)));
    if (tone.curve == ToneCurve::Neutral) exposed = neutral_curve(exposed);
    const Floats3 colour{saturate(apply_curve(tone.curve, exposed.x)), saturate(apply_curve(tone.curve, exposed.y)),
                         saturate(apply_curve(tone.curve, exposed.z))};
    const Ints packed = channel_of(background, 3) == 0
                            ? encode_pixels(colour, NearestInt(alpha * splat(255.0F)))
                            : encode_pixels(mul_add(colour - behind, alpha, behind), splat(255));
    store(select(alpha > splat(0.0F), packed, splat(background)), pixels + x);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(add_row);
HWY_EXPORT(resolve_row);

void Film::start(ivec2 size, bool keep_highlights) {
  for (Plane<float>& plane : sum_) plane.resize(size);
  passes_ = 0;
  keep_highlights_ = keep_highlights;
}

void Film::add(const LinearImage& pass, View<const float> shade) {
  DURER_ASSERT(pass[0].size() == sum_[0].size() && (!shade || shade.size() == pass[0].size()));
  for_each_row(pool_, sum_[0].height(), [&](int y) {
    HWY_DYNAMIC_DISPATCH(add_row)(pass, shade ? shade.row(y) : nullptr, y, passes_ == 0, !keep_highlights_, sum_);
  });
  ++passes_;
}

void Film::resolve(const Background* background, const Tone& tone, Image& image) const {
  image.resize(sum_[0].size());
  for_each_row(pool_, image.height(), [&](int y) {
    const Rgba behind = background == nullptr ? 0 : background->at_row(y, image.height());
    HWY_DYNAMIC_DISPATCH(resolve_row)(sum_, passes_, tone, y, behind, image.row(y));
  });
}

void Film::resolve(const Background* background, LinearImage& image) const {
  const ivec2 size = sum_[0].size();
  for (Plane<float>& plane : image) plane.resize(size);
  for_each_row(pool_, size.y, [&](int y) {
    const vec4 behind =
        background == nullptr ? vec4(0) : vec4(srgb_to_linear(vec3(unpack_rgba(background->at_row(y, size.y)))), 1);
    for (int x = 0; x < size.x; ++x) {
      const float uncovered = 1 - sum_[3].at(x, y) / static_cast<float>(passes_);
      for (int c = 0; c < 4; ++c)
        image[c].at(x, y) = sum_[c].at(x, y) / static_cast<float>(passes_) + behind[c] * uncovered;
    }
  });
}

void put_behind(const LinearImage& behind, LinearImage& image, ThreadPool& pool) {
  for_each_row(pool, image[0].height(), [&](int y) {
    // Alpha comes last, so the colours still see the old one.
    for (size_t c = 0; c < 4; ++c) {
      for (int x = 0; x < image[c].width(); ++x) image[c].at(x, y) += behind[c].at(x, y) * (1 - image[3].at(x, y));
    }
  });
}

dvec2 pass_jitter(int index, int count) {
  // A rank-1 lattice with a step near count over the golden ratio. Walking x by that step too spreads the early passes.
  int64_t step = std::max<int64_t>(1, std::lround(count * 0.382));
  while (std::gcd(step, int64_t{count}) != 1) ++step;
  const int64_t column = (index * step + count / 2) % count;
  const int64_t row = (column * step + count / 4) % count;
  return (dvec2(column, row) + 0.5) / static_cast<double>(count) - 0.5;
}

}  // namespace durer
#endif
