#include "app/overlay/painter.h"

#include "renderer/core/hash.h"

#include <algorithm>
#include <cmath>

namespace durer {
namespace {

static_assert(IM_COL32(1, 2, 3, 4) == pack_rgba(1, 2, 3, 4));

struct PaintTarget {
  View<Rgba> target;
  View<const uint8_t> font;
  ivec2 first;  ///< This is the first pixel of the clip rectangle.
  ivec2 end;
  /// The position of the target on the screen.
  ivec2 origin;
  /// If this is set, it is the texture in place of the font.
  const OverlayImage* image;
};

vec2 position_of(const ImDrawVert& vertex) { return {vertex.pos.x, vertex.pos.y}; }
vec2 uv_of(const ImDrawVert& vertex) { return {vertex.uv.x, vertex.uv.y}; }

/// Returns the first pixel whose centre is at or past `edge`. Both triangles on a shared edge get the same result.
int first_pixel_from(float edge, int min_value, int max_value) {
  return static_cast<int>(
      std::ceil(std::clamp(edge - 0.5F, static_cast<float>(min_value), static_cast<float>(max_value))));
}

/// Blends in sRGB, as ImGui's colours expect. `alpha` runs to 256. A layer's alpha channel holds its transmittance.
Rgba blend(Rgba behind, Rgba colour, uint32_t alpha) {
  const uint32_t red_blue = ((colour & 0xFF00FF) * alpha + (behind & 0xFF00FF) * (256 - alpha)) >> 8 & 0xFF00FF;
  return red_blue | (((colour >> 8 & 0xFF) * alpha + (behind >> 8 & 0xFF00FF) * (256 - alpha)) & 0xFF00FF00);
}

void fill_span(Rgba* row, int begin, int end, Rgba colour) {
  const uint32_t alpha = channel_of(colour, 3) + (channel_of(colour, 3) >> 7);
  for (int x = begin; x < end; ++x) row[x] = blend(row[x], colour, alpha);
}

/// Calls span(y, begin, end) for the rows of a triangle.
template <class Span>
void for_each_span(const PaintTarget& canvas, std::array<vec2, 3> p, const Span& span) {
  std::sort(p.begin(), p.end(), [](const vec2& a, const vec2& b) { return a.y < b.y; });
  const auto x_at = [](const vec2& top, const vec2& bottom, float y) {
    return top.x + (bottom.x - top.x) * (y - top.y) / (bottom.y - top.y);
  };
  const int last = first_pixel_from(p[2].y, canvas.first.y, canvas.end.y);
  for (int y = first_pixel_from(p[0].y, canvas.first.y, canvas.end.y); y < last; ++y) {
    const float centre = static_cast<float>(y) + 0.5F;
    const float long_side = x_at(p[0], p[2], centre);
    const float short_side = centre < p[1].y ? x_at(p[0], p[1], centre) : x_at(p[1], p[2], centre);
    span(y, first_pixel_from(std::min(long_side, short_side), canvas.first.x, canvas.end.x),
         first_pixel_from(std::max(long_side, short_side), canvas.first.x, canvas.end.x));
  }
}

vec4 sample_bilinear(View<const Rgba> image, const vec2& uv) {
  const vec2 at = glm::clamp(uv * vec2(image.size()) - 0.5F, vec2(0), vec2(image.size() - 1));
  const ivec2 first(at);
  const ivec2 last = glm::min(first + 1, image.size() - 1);
  const vec2 fraction = at - vec2(first);
  const auto row = [&](int y) {
    return glm::mix(unpack_rgba(image.at(first.x, y)), unpack_rgba(image.at(last.x, y)), fraction.x);
  };
  return glm::mix(row(first.y), row(last.y), fraction.y);
}

void paint_triangle(const PaintTarget& canvas, const ImDrawVert& a, const ImDrawVert& b, const ImDrawVert& c) {
  const std::array<vec2, 3> corners{position_of(a) - vec2(canvas.origin), position_of(b) - vec2(canvas.origin),
                                    position_of(c) - vec2(canvas.origin)};
  const glm::mat2 edges(corners[1] - corners[0], corners[2] - corners[0]);
  if (!(std::abs(glm::determinant(edges)) > 0)) return;
  const bool one_colour = a.col == b.col && a.col == c.col;
  if (one_colour && uv_of(a) == uv_of(b) && uv_of(a) == uv_of(c)) {
    return for_each_span(canvas, corners,
                         [&](int y, int begin, int end) { fill_span(canvas.target.row(y), begin, end, a.col); });
  }
  const glm::mat2 to_weights = glm::inverse(edges);
  const glm::mat2 uv_change(uv_of(b) - uv_of(a), uv_of(c) - uv_of(a));
  const vec4 first_colour = unpack_rgba(a.col);
  const glm::mat2x4 colour_change(unpack_rgba(b.col) - first_colour, unpack_rgba(c.col) - first_colour);
  const bool one_hue = ((a.col ^ b.col) | (a.col ^ c.col)) << 8 == 0;
  for_each_span(canvas, corners, [&](int y, int begin, int end) {
    for (int x = begin; x < end; ++x) {
      const vec2 weights = to_weights * (vec2(x, y) + 0.5F - corners[0]);
      if (canvas.image != nullptr) {
        const vec4 sample = sample_bilinear(canvas.image->pixels, uv_of(a) + uv_change * weights);
        canvas.target.at(x, y) =
            blend(canvas.target.at(x, y), pack_rgba(vec3(sample)),
                  canvas.image->ignores_alpha ? 256 : static_cast<uint32_t>(std::lround(256 * sample.a)));
        continue;
      }
      const ivec2 texel = glm::clamp((uv_of(a) + uv_change * weights) * vec2(canvas.font.size()), vec2(0),
                                     vec2(canvas.font.size() - 1));
      const vec4 colour = first_colour + colour_change * weights;
      const float alpha =
          std::clamp(colour.a, 0.0F, 1.0F) * static_cast<float>(canvas.font.at(texel.x, texel.y)) * (256 / 255.0F);
      Rgba& pixel = canvas.target.at(x, y);
      pixel = blend(pixel, one_hue ? a.col : pack_rgba(vec3(colour)), static_cast<uint32_t>(alpha));
    }
  });
}

const OverlayImage* image_of(const ImDrawCmd& command) { return static_cast<const OverlayImage*>(command.TextureId); }

std::string source_of(const ImDrawList& list) {
  std::string bytes(reinterpret_cast<const char*>(list.VtxBuffer.Data),
                    static_cast<size_t>(list.VtxBuffer.size_in_bytes()));
  bytes.append(reinterpret_cast<const char*>(list.IdxBuffer.Data), static_cast<size_t>(list.IdxBuffer.size_in_bytes()));
  for (const ImDrawCmd& command : list.CmdBuffer) {
    bytes.append(bytes_of(&command.ClipRect)).append(bytes_of(&command.ElemCount));
    if (const OverlayImage* image = image_of(command)) bytes.append(bytes_of(&image->pixels));
  }
  return bytes;
}

void paint_list(const ImDrawList& list, View<const uint8_t> font, ivec2 origin, View<Rgba> target) {
  for (const ImDrawCmd& command : list.CmdBuffer) {
    const vec4 clip = glm::clamp(
        vec4(command.ClipRect.x, command.ClipRect.y, command.ClipRect.z, command.ClipRect.w) - vec4(origin, origin),
        vec4(0), vec4(target.size(), target.size()));
    const PaintTarget canvas{target, font, ivec2(clip.x, clip.y), ivec2(clip.z, clip.w), origin, image_of(command)};
    if (canvas.first.x >= canvas.end.x || canvas.first.y >= canvas.end.y) continue;
    const ImDrawVert* vertices = list.VtxBuffer.Data + command.VtxOffset;
    const ImDrawIdx* indices = list.IdxBuffer.Data + command.IdxOffset;
    for (size_t i = 0; i + 2 < command.ElemCount; i += 3)
      paint_triangle(canvas, vertices[indices[i]], vertices[indices[i + 1]], vertices[indices[i + 2]]);
  }
}

}  // namespace

std::vector<PixelRect> painted_areas(const ImDrawData& data) {
  const vec2 size(data.DisplaySize.x, data.DisplaySize.y);
  std::vector<PixelRect> areas;
  for (int index = 0; index < data.CmdListsCount; ++index) {
    vec2 min_value = size;
    vec2 max_value(0);
    for (const ImDrawVert& vertex : data.CmdLists[index]->VtxBuffer) {
      min_value = glm::min(min_value, position_of(vertex));
      max_value = glm::max(max_value, position_of(vertex));
    }
    areas.push_back({glm::max(min_value, 0.0F), glm::min(max_value + 1.0F, size)});
  }
  return areas;
}

void OverlayPainter::paint(const ImDrawData& data, View<const uint8_t> font, View<Rgba> target) {
  const std::vector<PixelRect> areas = painted_areas(data);
  layers_.resize(areas.size());
  for (size_t i = 0; i < areas.size(); ++i) {
    const ImDrawList& list = *data.CmdLists[static_cast<int>(i)];
    const PixelRect area{areas[i].first, glm::min(areas[i].end, target.size())};
    if (area.first.x >= area.end.x || area.first.y >= area.end.y) continue;
    Layer& layer = layers_[i];
    if (std::string source = source_of(list); source != layer.source || area != layer.area) {
      layer.source = std::move(source);
      layer.area = area;
      layer.owners.clear();
      for (const ImDrawCmd& command : list.CmdBuffer) {
        if (const OverlayImage* image = image_of(command)) layer.owners.push_back(image->owner);
      }
      layer.image.resize(area.end - area.first);
      layer.image.fill(pack_rgba(0, 0, 0, 255));
      paint_list(list, font, area.first, layer.image.view());
    }
    composite(layer.image, area.first, target);
  }
}

}  // namespace durer
