// The sRGB transfer functions (IEC 61966-2-1) and the packed pixel format.
#pragma once

#include <cmath>

#include "renderer/core/math.h"

namespace durer {

/// A pixel with red in the low byte and alpha in the high byte, which is R, G, B, A in memory on every supported
/// processor.
using Rgba = uint32_t;

constexpr Rgba pack_rgba(uint32_t r, uint32_t g, uint32_t b, uint32_t a = 255) {
  return r | g << 8 | b << 16 | a << 24;
}
constexpr uint32_t channel_of(Rgba pixel, int channel) { return pixel >> (8 * channel) & 255; }

/// Converts 0..1 to 0..255. NaN gives 0.
inline uint32_t to_byte(float value) {
  return value > 0 ? static_cast<uint32_t>(std::lrint(glm::min(value, 1.0F) * 255)) : 0;
}
inline Rgba pack_rgba(const vec3& colour, float alpha = 1) {
  return pack_rgba(to_byte(colour.r), to_byte(colour.g), to_byte(colour.b), to_byte(alpha));
}
inline vec4 unpack_rgba(Rgba pixel) {
  return vec4(channel_of(pixel, 0), channel_of(pixel, 1), channel_of(pixel, 2), channel_of(pixel, 3)) / 255.0F;
}

inline float srgb_to_linear(float c) { return c <= 0.04045F ? c / 12.92F : std::pow((c + 0.055F) / 1.055F, 2.4F); }
inline float linear_to_srgb(float c) { return c <= 0.0031308F ? c * 12.92F : 1.055F * std::pow(c, 1 / 2.4F) - 0.055F; }
inline vec3 srgb_to_linear(const vec3& c) { return {srgb_to_linear(c.r), srgb_to_linear(c.g), srgb_to_linear(c.b)}; }
inline vec3 linear_to_srgb(const vec3& c) { return {linear_to_srgb(c.r), linear_to_srgb(c.g), linear_to_srgb(c.b)}; }

inline float brightest(const vec3& colour) { return glm::max(colour.r, glm::max(colour.g, colour.b)); }

}  // namespace durer
