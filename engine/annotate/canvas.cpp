#include "engine/annotate/canvas.h"

#include <vector>
#include "assets/embedded.h"
#include "renderer/core/text.h"

// This copy must be private, because a system's Dear ImGui may use the same names from a library that is configured
// differently.
#define STBTT_STATIC
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb_truetype.h>

namespace durer {
namespace {

const stbtt_fontinfo& ui_font() {
  static const stbtt_fontinfo kFont = [] {
    stbtt_fontinfo font{};
    stbtt_InitFont(&font, reinterpret_cast<const unsigned char*>(embedded::ui_font().data()), 0);
    return font;
  }();
  return kFont;
}

/// Calls visit(code_point, x) for each character, and returns the width. Glyphs start on whole pixels, as in the
/// overlay.
template <class Visit>
float lay_out_text(std::string_view text, float scale, const Visit& visit) {
  float x = 0;
  while (!text.empty()) {
    const auto character = static_cast<int>(take_code_point(text).value_or(U'?'));
    int advance = 0;
    stbtt_GetCodepointHMetrics(&ui_font(), character, &advance, nullptr);
    visit(character, x);
    x += std::round(static_cast<float>(advance) * scale);
  }
  return x;
}

}  // namespace

PixelRect Canvas::claim(const vec2& first, const vec2& end) {
  const PixelRect area{glm::clamp(first - 1.0F, vec2(0), vec2(size_)), glm::clamp(end + 2.0F, vec2(0), vec2(size_))};
  touched_ = touched_ ? PixelRect{glm::min(touched_->first, area.first), glm::max(touched_->end, area.end)} : area;
  return image_ ? area : PixelRect();
}

void Canvas::blend(int x, int y, Rgba colour, float coverage) {
  const vec4 front = unpack_rgba(colour);
  const float cover = std::min(coverage, 1.0F) * front.a;
  if (!(cover > 0)) return;
  const vec4 behind = unpack_rgba(image_.at(x, y));
  const float alpha = glm::mix(behind.a, 1.0F, cover);
  image_.at(x, y) = pack_rgba(glm::mix(vec3(behind), vec3(front), cover / alpha), alpha);
}

void Canvas::stroke(const vec2& from, const vec2& to, float radius, Rgba colour) {
  const PixelRect area = claim(glm::min(from, to) - radius, glm::max(from, to) + radius);
  const vec2 line = to - from;
  const float reach = radius + 1;
  for (int y = area.first.y; y < area.end.y; ++y) {
    // Only the part of the line within reach of this row can cover it.
    const vec2 fractions =
        std::abs(line.y) < 1
            ? vec2(0, 1)
            : glm::clamp((static_cast<float>(y) + vec2(-reach, reach + 1) - from.y) / line.y, 0.0F, 1.0F);
    const vec2 columns = from.x + fractions * line.x;
    const int end = std::min(static_cast<int>(std::max(columns.x, columns.y) + reach) + 1, area.end.x);
    for (int x = std::max(static_cast<int>(std::min(columns.x, columns.y) - reach), area.first.x); x < end; ++x) {
      const vec2 offset = vec2(x, y) + 0.5F - from;
      const float along = std::clamp(glm::dot(offset, line) / (glm::dot(line, line) + 1e-9F), 0.0F, 1.0F);
      blend(x, y, colour, radius + 0.5F - glm::distance(offset, line * along));
    }
  }
}

void Canvas::fill(const vec2& first, const vec2& end, float corner_radius, Rgba colour) {
  const PixelRect area = claim(first, end);
  const float radius = std::max(corner_radius, 0.5F);
  for (int y = area.first.y; y < area.end.y; ++y) {
    for (int x = area.first.x; x < area.end.x; ++x) {
      const vec2 centre = vec2(x, y) + 0.5F;
      const vec2 outside = glm::max(glm::max(first + radius - centre, centre - end + radius), 0.0F);
      if (outside == vec2(0) && channel_of(colour, 3) == 255) {
        image_.at(x, y) = colour;
      } else {
        blend(x, y, colour, radius + 0.5F - glm::length(outside));
      }
    }
  }
}

float Canvas::width_of(std::string_view text, float height) {
  return lay_out_text(text, stbtt_ScaleForPixelHeight(&ui_font(), height), [](int /*character*/, float /*x*/) {});
}

void Canvas::write(std::string_view text, const vec2& corner, float height, Rgba colour) {
  const PixelRect area = claim(corner, corner + vec2(width_of(text, height), height));
  if (area == PixelRect()) return;
  const float scale = stbtt_ScaleForPixelHeight(&ui_font(), height);
  int ascent = 0;
  stbtt_GetFontVMetrics(&ui_font(), &ascent, nullptr, nullptr);
  std::vector<unsigned char> coverage;
  lay_out_text(text, scale, [&](int character, float x) {
    ivec2 low;
    ivec2 high;
    stbtt_GetCodepointBitmapBox(&ui_font(), character, scale, scale, &low.x, &low.y, &high.x, &high.y);
    const ivec2 sides = high - low;
    coverage.resize(static_cast<size_t>(sides.x) * sides.y);
    stbtt_MakeCodepointBitmap(&ui_font(), coverage.data(), sides.x, sides.y, sides.x, scale, scale, character);
    const ivec2 origin = ivec2(glm::round(corner + vec2(x, static_cast<float>(ascent) * scale))) + low;
    for (int i = 0; i < sides.x * sides.y; ++i) {
      const ivec2 at = origin + ivec2(i % sides.x, i / sides.x);
      if (at == glm::clamp(at, area.first, area.end - 1) && area.first.x < area.end.x && area.first.y < area.end.y)
        blend(at.x, at.y, colour, static_cast<float>(coverage[i]) / 255);
    }
  });
}

}  // namespace durer
