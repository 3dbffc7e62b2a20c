// Measurements and the legend, which are drawn over the finished image in the window and in saved images alike.
#pragma once

#include "engine/annotate/canvas.h"
#include "renderer/core/units.h"
#include "renderer/scene/camera.h"
#include "renderer/scene/scene.h"

namespace durer {

using Segment = std::array<dvec3, 2>;

/// A measurement as it is drawn, in world coordinates.
struct Dimension {
  std::vector<Segment> segments;
  std::vector<dvec3> dots;
  /// The label stands just above the anchor. It may be empty.
  dvec3 anchor{0};
  std::string label;
};

struct Legend {
  std::string title;
  /// A ramp's rows are spaced evenly along it, from its top. Without a ramp, each row has a swatch.
  const Palette* ramp = nullptr;
  std::vector<std::pair<Rgba, std::string>> rows;
  std::vector<std::string> notes;
};

/// Returns the legend of the scalar that a scene is coloured by, if there is one.
std::optional<Legend> legend_of(const Scene& scene, const UnitFormat& units);

struct Annotations {
  std::vector<Dimension> dimensions;
  std::optional<Legend> legend;

  /// `scale` is 1 for a screen of 96 dpi.
  void draw(Canvas& canvas, const Camera& camera, float scale) const;
  /// Draws them in proportion to the image's height.
  void draw_over(Image& image, const Camera& camera) const;
};

/// Returns the ends of the part of a segment that is in view, in pixels.
std::optional<std::array<vec2, 2>> projected_segment(Segment segment, const Camera& camera, ivec2 image_size);

}  // namespace durer
