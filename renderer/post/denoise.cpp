#include "renderer/post/denoise.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/post/denoise.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

void smooth_row(const Denoiser::Signal& signal, const Denoiser::Shape& shape, int y, int step,
                Denoiser::Signal& result) {
  constexpr std::array<float, 5> kSpline{1 / 16.0F, 1 / 4.0F, 3 / 8.0F, 1 / 4.0F, 1 / 16.0F};
  const size_t stride = signal[0].stride();
  const auto three = [](const auto& planes, size_t first, size_t at) HWY_ATTR {
    return Floats3{load(planes[first].row(0) + at), load(planes[first + 1].row(0) + at),
                   load(planes[first + 2].row(0) + at)};
  };
  for (int x = Denoiser::kBorder; x < signal[0].width() - Denoiser::kBorder; x += kLanes) {
    const size_t centre = y * stride + x;
    const Floats3 own = three(signal, 0, centre);
    const Floats own_variance = load(signal[3].row(0) + centre);
    const Floats3 normal = three(shape, 0, centre);
    const Floats3 position = three(shape, 3, centre);
    Floats3 sum = splat(vec3(0));
    Floats variance_sum = splat(0.0F);
    Floats total = splat(0.0F);
    for (int row = 0; row < 5; ++row) {
      const int other_y = y + (row - 2) * step;
      for (int column = 0; column < 5 && other_y >= 0 && other_y < signal[0].height(); ++column) {
        const size_t at = other_y * stride + x + (column - 2) * step;
        const Floats3 light = three(signal, 0, at);
        const Floats variance = load(signal[3].row(0) + at);
        const Floats3 turn = three(shape, 0, at) - normal;
        const Floats3 offset = three(shape, 3, at) - position;
        const Floats3 change = light - own;
        // The weight falls with the difference in normals, the distance from this pixel's plane, and the difference in
        // light relative to the noise.
        const Floats rise = dot(offset, normal);
        const Floats unlike_shape =
            MulAdd(dot(turn, turn), splat(24.0F), rise * rise * splat(24.0F) / (dot(offset, offset) + splat(1e-16F)));
        const Floats unlike_light = (Abs(change.x) + Abs(change.y) + Abs(change.z)) *
                                    rough_inverse_sqrt(variance + own_variance + splat(1e-12F));
        const Floats exponent = NegMulAdd(unlike_light, splat(0.6F), Neg(unlike_shape));
        const Floats weight =
            IfThenElseZero(exponent > splat(-20.0F), fast_exp2(exponent) * splat(kSpline[row] * kSpline[column]));
        sum = mul_add(light, weight, sum);
        variance_sum = MulAdd(variance * weight, weight, variance_sum);
        total = total + weight;
      }
    }
    const Floats fraction = splat(1.0F) / total;
    const std::array<Floats, 4> values{sum.x * fraction, sum.y * fraction, sum.z * fraction,
                                       variance_sum * fraction * fraction};
    for (size_t c = 0; c < 4; ++c) store(values[c], result[c].row(0) + centre);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(smooth_row);

namespace {

/// Returns the albedo with a small floor, so that it can be a divisor.
vec3 albedo_of(const SampleSums& sums) { return sums.albedo + 0.02F * sums.coverage + 1e-9F; }

float brightness_of(const SampleSums& sums) { return sums.light.r + sums.light.g + sums.light.b; }

/// Returns the factor that suppresses a firefly, such as one sample that found the sun through glass, so that it is not
/// smeared into a pattern. A pixel whose light comes from several samples is unchanged, so the image still converges.
float firefly_dimming(const Plane<SampleSums>& sums, int x, int y) {
  const float own = brightness_of(sums.at(x, y));
  if (own * own >= 2 * sums.at(x, y).brightness_squared) return 1;
  std::array<float, 9> around{};
  for (int i = 0; i < 9; ++i) {
    const ivec2 at = glm::clamp(ivec2(x + i % 3 - 1, y + i / 3 - 1), ivec2(0), sums.size() - 1);
    around[i] = brightness_of(sums.at(at.x, at.y));
  }
  // The brightest neighbour is not used, because it may be a firefly too.
  std::nth_element(around.begin(), around.begin() + 5, around.end());
  return own > 4 * around[5] ? 4 * around[5] / own : 1;
}

}  // namespace

void Denoiser::separate(const Plane<SampleSums>& sums, int samples) {
  const ivec2 size = sums.size();
  // The background gets an impossible normal, so that it matches no surface.
  const auto prepare = [&](Plane<float>& plane, float value) {
    plane.resize({size.x + 2 * kBorder, size.y});
    plane.fill(value);
  };
  for (size_t c = 0; c < 6; ++c) prepare(shape_[c], c < 3 ? 9 : 0);
  for (size_t c = 0; c < 4; ++c) prepare(signal_[c], 0), prepare(next_[c], 0);

  const auto count = static_cast<float>(samples);
  for_each_row(pool_, size.y, [&](int y) {
    for (int x = 0; x < size.x; ++x) {
      const SampleSums& pixel = sums.at(x, y);
      if (pixel.coverage <= 0) continue;
      const vec3 albedo = albedo_of(pixel);
      // With a sample or two, every pixel looks like a firefly.
      const float dimming = samples < 4 ? 1 : firefly_dimming(sums, x, y);
      for (int c = 0; c < 3; ++c) {
        signal_[c].at(x + kBorder, y) = dimming * pixel.light[c] / albedo[c];
        shape_[c].at(x + kBorder, y) = pixel.normal[c] / pixel.coverage;
        shape_[c + 3].at(x + kBorder, y) = pixel.position[c] / pixel.coverage;
      }
      // The first few samples cannot estimate their own variance, so it is assumed to be as large as their value.
      const float brightness = brightness_of(pixel);
      const float spread = pixel.brightness_squared - brightness * brightness / (count + 1 / count);
      const float grey = (albedo.r + albedo.g + albedo.b) / 3;
      next_[3].at(x + kBorder, y) = std::clamp(spread * dimming * dimming / (grey * grey), 0.0F, 1e20F);
    }
  });
  // A pixel whose samples all happened to agree borrows its neighbours' variance.
  for_each_row(pool_, size.y, [&](int y) {
    const std::array rows{next_[3].row(std::max(y - 1, 0)), next_[3].row(y), next_[3].row(std::min(y + 1, size.y - 1))};
    for (int x = kBorder; x < size.x + kBorder; ++x) {
      float around = 0;
      for (const float* row : rows) around += row[x - 1] + row[x] + row[x + 1];
      signal_[3].at(x, y) = std::max(rows[1][x], around / 9);
    }
  });
}

void Denoiser::smooth(const Plane<SampleSums>& sums, int samples, LinearImage& image, const CancelFlag* interrupt) {
  const auto interrupted = [&] { return is_cancelled(interrupt); };
  if (interrupted()) return;
  separate(sums, samples);
  for (int step = 1; 2 * step <= kBorder; step *= 2) {
    for_each_row(pool_, sums.height(), [&](int y) {
      if (!interrupted()) HWY_DYNAMIC_DISPATCH(smooth_row)(signal_, shape_, y, step, next_);
    });
    std::swap(signal_, next_);
  }
  if (interrupted()) return;
  for_each_row(pool_, sums.height(), [&](int y) {
    for (int x = 0; x < sums.width(); ++x) {
      const vec3 albedo = sums.at(x, y).coverage > 0 ? albedo_of(sums.at(x, y)) / static_cast<float>(samples) : vec3(0);
      for (int c = 0; c < 3; ++c) image[c].at(x, y) = signal_[c].at(x + kBorder, y) * albedo[c];
    }
  });
}

}  // namespace durer
#endif
