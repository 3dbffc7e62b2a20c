#include "formats/threemf/slicer_paint.h"

#include "renderer/core/text.h"

namespace durer {
namespace {

using Points = std::array<dvec3, 3>;

std::vector<Points> children_of(const Points& parent, uint32_t halved_sides, uint32_t first) {
  const dvec3& a = parent[first % 3];
  const dvec3& b = parent[(first + 1) % 3];
  const dvec3& c = parent[(first + 2) % 3];
  const dvec3 ab = (a + b) / 2.0;
  const dvec3 bc = (b + c) / 2.0;
  const dvec3 ca = (c + a) / 2.0;
  if (halved_sides == 1) return {{a, b, bc}, {bc, c, a}};
  if (halved_sides == 2) return {{a, ab, ca}, {ab, b, ca}, {b, c, ca}};
  return {{a, ab, ca}, {ab, b, bc}, {bc, c, ca}, {ab, bc, ca}};
}

}  // namespace

std::vector<PaintedTriangle> decode_paint(std::string_view code, PaintDialect dialect, const Points& corners) {
  bool is_damaged = false;
  const auto take_digit = [&]() -> uint32_t {
    const size_t value =
        code.empty() ? std::string_view::npos : std::string_view("0123456789abcdef").find(to_lower(code.back()));
    is_damaged |= value == std::string_view::npos;
    if (is_damaged) return 0;
    code.remove_suffix(1);
    return static_cast<uint32_t>(value);
  };
  const auto take_high_filament = [&] {
    uint32_t filament = 3;
    uint32_t digit = take_digit();
    if (dialect == PaintDialect::Prusa && digit == 14) {
      const uint32_t low = take_digit();
      return 17 + low + 16 * take_digit();
    }
    for (; dialect == PaintDialect::Bambu && digit == 15; digit = take_digit()) filament += digit;
    return filament + digit;
  };
  std::vector<PaintedTriangle> pieces;
  for (std::vector<Points> waiting{corners}; !waiting.empty() && !is_damaged;) {
    const Points triangle = waiting.back();
    waiting.pop_back();
    const uint32_t digit = take_digit();
    if (digit % 4 == 0) {
      pieces.push_back({triangle, digit / 4 == 3 ? take_high_filament() : digit / 4});
    } else {
      for (const Points& child : children_of(triangle, digit % 4, digit / 4)) waiting.push_back(child);
    }
  }
  if (is_damaged) pieces.clear();
  return pieces;
}

}  // namespace durer
