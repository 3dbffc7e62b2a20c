#include "app/overlay/icons.h"

#include <array>
#include <sstream>
#include <vector>

#include "renderer/core/math.h"

namespace durer {
namespace {

constexpr float kIconGrid = 24;
constexpr float kIconStroke = 1.8F;

/// The rows are in the order of Icon. L starts a polyline and F a filled convex polygon, whose points follow. A is an
/// arc: its centre, its radius, and its first and last angles, in degrees clockwise from the right.
constexpr std::array kIconPaths{
    "L 3 19 3 5 9 5 11 7.5 19 7.5 19 11 L 3 19 6.5 11 22 11 18.5 19 3 19",
    "A 12 12 8.5 0 360 L 12 7 12 12 15.5 14.5",
    "L 3 8 7.5 8 9 5 15 5 16.5 8 21 8 21 19 3 19 3 8 A 12 13 3.4 0 360",
    "L 8.5 5 4 9.5 8.5 14 L 4 9.5 15 9.5 A 15 14.5 5 -90 90 L 15 19.5 9 19.5",
    "L 15.5 5 20 9.5 15.5 14 L 20 9.5 9 9.5 A 9 14.5 5 90 270 L 9 19.5 15 19.5",
    "L 3.5 8.5 3.5 3.5 8.5 3.5 L 15.5 3.5 20.5 3.5 20.5 8.5 L 20.5 15.5 20.5 20.5 15.5 20.5 L 8.5 20.5 3.5 20.5 3.5 "
    "15.5 L 9 9 15 9 15 15 9 15 9 9",
    "L 12 2.8 20 7.2 20 16.8 12 21.2 4 16.8 4 7.2 12 2.8 L 4 7.2 12 11.8 20 7.2 L 12 11.8 12 21.2",
    "L 2.5 16 16 2.5 21.5 8 8 21.5 2.5 16 L 6.2 12.3 8.4 14.5 L 9.3 9.2 12.3 12.2 L 12.4 6.1 14.6 8.3",
    "A 6 6.5 3 0 360 A 6 17.5 3 0 360 L 8.4 8.4 21 19 L 8.4 15.6 21 5",
    "L 12 2.8 20 5.8 20 12 18.6 16 16 19 12 21.4 8 19 5.4 16 4 12 4 5.8 12 2.8 L 8.6 12 11.2 14.6 15.6 9.4",
    "A 9 12 6.3 0 360 A 15 12 6.3 0 360",
    "A 13.4 4.2 1.2 0 360 L 12.6 8.2 11.2 14 14.6 17 15 21.5 L 11.2 14 9.8 18 7.2 21.3 L 6.8 12.6 7.8 9.6 12.6 8.2 "
    "14.8 11.6 18 12.8",
    "L 3 4.5 21 4.5 21 19.5 3 19.5 3 4.5 L 9.6 4.5 9.6 19.5",
    "A 12 12 9 0 360 A 12 9.6 2.7 190 420 L 13.3 12 12 13.2 12 13.8 L 12 17 12 17.1",
    "L 14.5 6.5 9 12 14.5 17.5",
    "L 9.5 6.5 15 12 9.5 17.5",
    "L 7.5 10 12 14.5 16.5 10",
    "L 6.5 14.5 12 9 17.5 14.5",
    "L 7 7 17 17 L 17 7 7 17",
    "L 7.4 12.4 10.6 15.6 16.6 8.6",
    "F 8 5.5 18.5 12 8 18.5 8 5.5",
    "F 7.5 6 9.5 6 9.5 18 7.5 18 7.5 6 F 14.5 6 16.5 6 16.5 18 14.5 18 14.5 6",
    "L 4 11.5 4 7 20 7 L 17 4 20 7 17 10 L 20 12.5 20 17 4 17 L 7 14 4 17 7 20",
    "A 5.5 18 2.2 0 360 A 10.5 7 2.2 0 360 A 19 12 2.2 0 360 L 6.5 15.8 9.5 9.2 L 12.6 8.2 16.9 10.8",
    "A 12 17.2 11 208 332 A 12 6.8 11 28 152 A 12 12 2.4 0 360",
    "A 12 4.8 11 28 152 L 12 16 12 19 L 6.6 14.6 5 17.2 L 17.4 14.6 19 17.2",
    "L 12 3.5 12 14.5 L 7.5 10.5 12 15 16.5 10.5 L 4 15 4 20 20 20 20 15",
};

struct IconStroke {
  std::vector<vec2> points;
  bool is_filled;
};

std::vector<IconStroke> strokes_of(const char* path) {
  constexpr int kArcSegments = 32;
  std::vector<IconStroke> strokes;
  std::istringstream words(path);
  words.imbue(std::locale::classic());
  for (char kind = 0; words >> kind; words.clear()) {
    IconStroke& stroke = strokes.emplace_back(IconStroke{{}, kind == 'F'});
    std::vector<float> numbers;
    for (float number = 0; (words >> std::ws).peek() < 'A' && words >> number;) numbers.push_back(number);
    for (size_t i = 0; kind != 'A' && i + 1 < numbers.size(); i += 2)
      stroke.points.emplace_back(numbers[i], numbers[i + 1]);
    for (int i = 0; kind == 'A' && i <= kArcSegments; ++i) {
      const float angle = glm::radians(glm::mix(numbers.at(3), numbers.at(4), static_cast<float>(i) / kArcSegments));
      stroke.points.push_back(vec2(numbers[0], numbers[1]) + numbers[2] * vec2(std::cos(angle), std::sin(angle)));
    }
  }
  return strokes;
}

float distance_to(const IconStroke& stroke, const vec2& point) {
  float nearest = kIconGrid;
  bool is_inside = stroke.is_filled;
  for (size_t i = 1; i < stroke.points.size(); ++i) {
    const vec2 edge = stroke.points[i] - stroke.points[i - 1];
    const vec2 offset = point - stroke.points[i - 1];
    nearest = std::min(
        nearest, glm::distance(offset, edge * std::clamp(glm::dot(offset, edge) / glm::dot(edge, edge), 0.0F, 1.0F)));
    is_inside &= edge.x * offset.y >= edge.y * offset.x;
  }
  return is_inside ? 0 : nearest;
}

/// The index of the first icon among the atlas's custom rectangles.
int g_first_icon = 0;

}  // namespace

void build_atlas_with_icons(ImFontAtlas& atlas, int side) {
  g_first_icon = atlas.CustomRects.Size;
  for (size_t i = 0; i < kIconPaths.size(); ++i) atlas.AddCustomRectRegular(side, side);
  atlas.Build();
  const float pixels_per_unit = static_cast<float>(side) / kIconGrid;
  int index = g_first_icon;
  for (const char* path : kIconPaths) {
    const ImFontAtlasCustomRect& rect = *atlas.GetCustomRectByIndex(index++);
    const std::vector<IconStroke> strokes = strokes_of(path);
    for (int i = 0; i < side * side; ++i) {
      const ivec2 pixel(i % side, i / side);
      float nearest = kIconGrid;
      for (const IconStroke& stroke : strokes)
        nearest = std::min(nearest, distance_to(stroke, (vec2(pixel) + 0.5F) / pixels_per_unit));
      const float coverage = std::clamp((kIconStroke / 2 - nearest) * pixels_per_unit + 0.5F, 0.0F, 1.0F);
      atlas.TexPixelsAlpha8[(rect.Y + pixel.y) * atlas.TexWidth + rect.X + pixel.x] =
          static_cast<uint8_t>(std::lround(255 * coverage));
    }
  }
}

void draw_icon(Icon icon, ImVec2 centre, ImU32 colour) {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  const ImFontAtlasCustomRect* rect = atlas.GetCustomRectByIndex(g_first_icon + static_cast<int>(icon));
  ImVec2 first_uv;
  ImVec2 last_uv;
  atlas.CalcCustomRectUV(rect, &first_uv, &last_uv);
  const float side = rect->Width;
  const ImVec2 corner{std::round(centre.x - side / 2), std::round(centre.y - side / 2)};
  ImGui::GetWindowDrawList()->AddImage(atlas.TexID, corner, {corner.x + side, corner.y + side}, first_uv, last_uv,
                                       ImGui::GetColorU32(colour));
}

}  // namespace durer
