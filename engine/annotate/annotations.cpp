#include "engine/annotate/annotations.h"

#include "renderer/compare/compare.h"
#include "renderer/core/number_text.h"

namespace durer {
namespace {

constexpr Rgba kMarkColour = pack_rgba(232, 168, 84);
constexpr Rgba kMarkOutline = pack_rgba(28, 22, 14);
constexpr Rgba kLegendBackground = pack_rgba(30, 32, 38);
constexpr Rgba kLegendText = pack_rgba(230, 232, 236);
constexpr float kTextHeight = 15;

void draw_dimension_lines(const Dimension& dimension, Canvas& canvas, const Camera& camera, float scale) {
  for (const auto& [colour, radius] : {std::pair{kMarkOutline, 1.9F}, {kMarkColour, 0.95F}}) {
    for (const Segment& segment : dimension.segments) {
      if (const auto ends = projected_segment(segment, camera, canvas.size()))
        canvas.stroke((*ends)[0], (*ends)[1], radius * scale, colour);
    }
    for (const dvec3& dot : dimension.dots) {
      if (const auto ends = projected_segment({dot, dot}, camera, canvas.size()))
        canvas.stroke((*ends)[0], (*ends)[0], (radius + 2.8F) * scale, colour);
    }
  }
}

/// `taken` holds the corners of the earlier labels, above which this one is moved if it would cover them.
void draw_dimension_label(const Dimension& dimension, Canvas& canvas, const Camera& camera, float scale,
                          std::vector<vec4>& taken) {
  const auto ends = projected_segment({dimension.anchor, dimension.anchor}, camera, canvas.size());
  if (!ends || dimension.label.empty()) return;
  const float height = std::round(kTextHeight * scale);
  const vec2 padding = glm::round(vec2(6, 3) * scale);
  const vec2 size = vec2(Canvas::width_of(dimension.label, height), height) + 2.0F * padding;
  vec2 first = glm::round(
      glm::max(glm::min((*ends)[0] - vec2(size.x / 2, size.y + 7 * scale), vec2(canvas.size()) - size), 0.0F));
  const auto is_covered = [&](const vec4& other) {
    return first.x < other.z && other.x < first.x + size.x && first.y < other.w && other.y < first.y + size.y;
  };
  while (first.y > size.y && std::any_of(taken.begin(), taken.end(), is_covered)) first.y -= size.y + 1;
  taken.emplace_back(first, first + size);
  canvas.fill(first, first + size, padding.x, kMarkColour);
  canvas.write(dimension.label, first + padding, height, kMarkOutline);
}

void draw_legend(const Legend& legend, Canvas& canvas, float scale) {
  const auto lines = static_cast<float>(1 + legend.rows.size() + legend.notes.size());
  // The legend shrinks to fit a small image. Its rows are 1.4 heights apart, and its margins add 3.
  const float height = std::max(
      std::floor(std::min(kTextHeight * scale, 0.8F * static_cast<float>(canvas.size().y) / (1.4F * lines + 3))), 4.0F);
  const float step = std::round(1.4F * height);
  const float padding = std::round(0.7F * height);
  const float indent = std::round(1.5F * height);
  float width = Canvas::width_of(legend.title, height);
  for (const auto& [colour, text] : legend.rows) width = std::max(width, indent + Canvas::width_of(text, height));
  for (const std::string& note : legend.notes) width = std::max(width, Canvas::width_of(note, height));
  const vec2 end = vec2(canvas.size()) - std::round(0.8F * height);
  vec2 pen = end - vec2(width, lines * step - step + height) - padding;
  canvas.fill(pen - padding, end, padding, kLegendBackground);
  canvas.write(legend.title, pen, height, kLegendText);
  const int ramp_length =
      legend.ramp == nullptr ? 0 : static_cast<int>(step * static_cast<float>(legend.rows.size() - 1));
  for (int y = 0; y < ramp_length; ++y) {
    const vec2 first = pen + vec2(0, step + std::round(height / 2) + static_cast<float>(y));
    canvas.fill(first, first + vec2(height, 1), 0,
                (*legend.ramp)[static_cast<size_t>(255 - 255 * y / (ramp_length - 1))]);
  }
  for (const auto& [colour, text] : legend.rows) {
    pen.y += step;
    if (legend.ramp == nullptr) canvas.fill(pen, pen + height, height / 5, colour);
    canvas.write(text, pen + vec2(indent, 0), height, kLegendText);
  }
  for (const std::string& note : legend.notes) canvas.write(note, pen += vec2(0, step), height, kLegendText);
}

}  // namespace

std::optional<std::array<vec2, 2>> projected_segment(Segment segment, const Camera& camera, ivec2 image_size) {
  const double aspect = static_cast<double>(image_size.x) / image_size.y;
  for (const dvec3& side : {camera.up(), -camera.up(), camera.right() / aspect, -camera.right() / aspect}) {
    // The margin keeps a point at the eye itself out of view.
    const auto outside_by = [&](const dvec3& point) {
      const dvec3 offset = point - camera.position;
      return glm::dot(offset, side) - camera.half_height_at(glm::dot(offset, camera.forward())) +
             1e-9 * camera.focal_distance();
    };
    const double first = outside_by(segment[0]);
    const double second = outside_by(segment[1]);
    if (!(first <= 0 || second <= 0)) return std::nullopt;
    if (first > 0 || second > 0)
      segment[first > 0 ? 0 : 1] = glm::mix(segment[0], segment[1], first / (first - second));
  }
  return std::array{vec2(camera.pixel_of(segment[0], image_size)), vec2(camera.pixel_of(segment[1], image_size))};
}

std::optional<Legend> legend_of(const Scene& scene, const UnitFormat& units) {
  constexpr int kTicks = 5;
  constexpr size_t kMaxListedClasses = 20;
  const Colouring& colouring = scene.colouring;
  const ScalarField& field = colouring.field;
  if (colouring.source == ScalarSource::None) return std::nullopt;
  Legend legend{field.name};
  if (colouring.source == ScalarSource::Class) {
    for (const uint8_t number :
         std::span(colouring.classes).first(std::min(colouring.classes.size(), kMaxListedClasses)))
      legend.rows.emplace_back(class_palette()[number], std::to_string(number) + "  " +
                                                            (class_name(number) != nullptr ? class_name(number) : ""));
    if (colouring.classes.size() > kMaxListedClasses)
      legend.notes.push_back("and " + std::to_string(colouring.classes.size() - kMaxListedClasses) + " more");
    return legend;
  }
  const double largest = std::max(std::abs(field.low), std::abs(field.high));
  const UnitFormat format = field.is_length ? UnitFormat{units.source, units.units_for(largest)} : UnitFormat();
  // The ticks have three digits beyond those that they share.
  const double range = std::abs(field.high - field.low);
  const int digits = 3 + (range > 0 ? std::clamp(static_cast<int>(std::ceil(std::log10(largest / range))), 0, 9) : 0);
  legend.ramp = &colouring.palette();
  for (int i = 0; i < kTicks; ++i)
    legend.rows.emplace_back(0, format.length(glm::mix(field.high, field.low, i / (kTicks - 1.0)), digits));
  if (scene.deviation && field.name == kDistanceName)
    legend.notes = {"Mean  " + format.length(scene.deviation->mean, 4),
                    "RMS  " + format.length(scene.deviation->rms, 4), "Max  " + format.length(scene.deviation->max, 4)};
  return legend;
}

void Annotations::draw(Canvas& canvas, const Camera& camera, float scale) const {
  for (const Dimension& dimension : dimensions) draw_dimension_lines(dimension, canvas, camera, scale);
  std::vector<vec4> labels;
  for (const Dimension& dimension : dimensions) draw_dimension_label(dimension, canvas, camera, scale, labels);
  if (legend) draw_legend(*legend, canvas, scale);
}

void Annotations::draw_over(Image& image, const Camera& camera) const {
  constexpr float kHeightAtUnitScale = 720;
  constexpr float kMinScale = 0.7F;
  Canvas canvas(image.view(), image.size());
  draw(canvas, camera, std::max(static_cast<float>(image.height()) / kHeightAtUnitScale, kMinScale));
}

}  // namespace durer
