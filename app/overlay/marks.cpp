#include "app/overlay/layout.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"

namespace durer {
namespace {

class MarkPainter {
 public:
  explicit MarkPainter(const Viewer& viewer)
      : camera_(viewer.model().navigator.shown()),
        viewport_(viewer.panels.layout.viewport),
        list_(*ImGui::GetBackgroundDrawList()) {}

  void line(const dvec3& from, const dvec3& to, ImU32 colour, float width) const {
    if (const auto ends = projected_segment({from, to}, camera_, size_of(viewport_)))
      list_.AddLine(in_window((*ends)[0]), in_window((*ends)[1]), colour, theme::em(width));
  }

  void joint(const dvec3& point) const {
    const auto ends = projected_segment({point, point}, camera_, size_of(viewport_));
    if (!ends) return;
    list_.AddCircleFilled(in_window((*ends)[0]), theme::em(0.23F), theme::kOnAccent);
    list_.AddCircleFilled(in_window((*ends)[0]), theme::em(0.16F), theme::kAccent);
  }

 private:
  [[nodiscard]] ImVec2 in_window(vec2 pixel) const {
    pixel += vec2(viewport_.first);
    return {pixel.x, pixel.y};
  }

  Camera camera_;
  PixelRect viewport_;
  ImDrawList& list_;
};

}  // namespace

void marks(Viewer& viewer) {
  const MarkPainter painter(viewer);
  for (const Bone& bone : viewer.model().player.shows_skeleton ? bones_of(viewer.scene()) : std::vector<Bone>()) {
    painter.line(bone.from, bone.to, theme::kOnAccent, 0.22F);
    painter.line(bone.from, bone.to, theme::kAccent, 0.1F);
    painter.joint(bone.to);
  }
  Inspector& inspector = viewer.model().inspector;
  if (const std::optional<MeshDefects>* defects = inspector.defects(); defects != nullptr && *defects) {
    for (const DefectStyle& style : kDefectStyles) {
      for (const auto& [from, to] : ((**defects).*style.kind).lines) painter.line(from, to, style.colour, 0.12F);
    }
  }
  const DBox* chosen = inspector.selected_bounds();
  for (int i = 0; chosen != nullptr && viewer.outline.is_empty() && i < 8 * 3; ++i) {
    // Without an outline, only the corners of the part's box are marked, which leaves the part itself visible.
    const dvec3 corner = chosen->corner(i / 3);
    painter.line(corner, glm::mix(corner, chosen->corner((i / 3) ^ (1 << i % 3)), 0.2), theme::kAccent, 0.1F);
  }
}

Annotations shown_annotations(const Viewer& viewer) {
  Annotations annotations = viewer.annotations();
  const Inspector& inspector = viewer.model().inspector;
  if (inspector.is_measuring())
    annotations.dimensions.push_back(inspector.ruler.preview(viewer.scene(), viewer.units()));
  if (inspector.point) annotations.dimensions.push_back({.dots = {inspector.point->place.shown_in(viewer.scene())}});
  return annotations;
}

}  // namespace durer
