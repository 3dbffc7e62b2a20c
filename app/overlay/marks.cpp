#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"

namespace durer {
namespace {

class MarkPainter {
 public:
  explicit MarkPainter(const Viewer& viewer)
      : viewer_(viewer), camera_(viewer.model().navigator.shown()), list_(*ImGui::GetBackgroundDrawList()) {}

  void line(dvec3 from, dvec3 to, ImU32 colour, float width) const {
    if (!keep_in_view(from, to)) return;
    list_.AddLine(place_of(from), place_of(to), colour, theme::em(width));
  }

  void dot(const dvec3& point, bool is_filled, float size = 1) const {
    if (dvec3 end = point; !keep_in_view(end, end)) return;
    list_.AddCircleFilled(place_of(point), theme::em(0.38F * size), is_filled ? theme::kOnAccent : theme::kAccent);
    list_.AddCircleFilled(place_of(point), theme::em(0.26F * size), is_filled ? theme::kAccent : theme::kOnAccent);
  }

  void caption(dvec3 from, dvec3 to, const std::string& text) const {
    if (!keep_in_view(from, to)) return;
    const ImVec2 size = ImGui::CalcTextSize(text.c_str());
    const ImVec2 at{std::round((place_of(from).x + place_of(to).x - size.x) / 2),
                    std::round((place_of(from).y + place_of(to).y - size.y) / 2)};
    const float pad = theme::em(0.35F);
    list_.AddRectFilled({at.x - pad, at.y - pad / 2}, {at.x + size.x + pad, at.y + size.y + pad / 2}, theme::kAccent,
                        pad);
    list_.AddText(at, theme::kOnAccent, text.c_str());
  }

 private:
  [[nodiscard]] ImVec2 place_of(const dvec3& point) const {
    const vec2 pixel =
        vec2(camera_.pixel_of(point, viewer_.model().navigator.size)) + vec2(viewer_.panels.layout.viewport.first);
    return {pixel.x, pixel.y};
  }

  /// Clips a line to the sides of the view. Returns whether any of it is left.
  bool keep_in_view(dvec3& from, dvec3& to) const {
    const Camera& camera = camera_;
    const double aspect = static_cast<double>(viewer_.model().navigator.size.x) / viewer_.model().navigator.size.y;
    for (const dvec3& side : {camera.up(), -camera.up(), camera.right() / aspect, -camera.right() / aspect}) {
      const auto outside_by = [&](const dvec3& point) {
        const dvec3 offset = point - camera.position;
        return glm::dot(offset, side) - camera.half_height_at(glm::dot(offset, camera.forward())) +
               1e-9 * viewer_.radius();
      };
      const double first = outside_by(from);
      const double second = outside_by(to);
      if (first > 0 && second > 0) return false;
      if (first > 0 || second > 0) (first > 0 ? from : to) = glm::mix(from, to, first / (first - second));
    }
    return true;
  }

  const Viewer& viewer_;
  Camera camera_;
  ImDrawList& list_;
};

}  // namespace

void marks(Viewer& viewer) {
  const MarkPainter painter(viewer);
  for (const Bone& bone : viewer.model().player.shows_skeleton ? bones_of(viewer.scene()) : std::vector<Bone>()) {
    painter.line(bone.from, bone.to, theme::kOnAccent, 0.22F);
    painter.line(bone.from, bone.to, theme::kAccent, 0.1F);
    painter.dot(bone.to, true, 0.6F);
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
  std::vector<dvec3> points = inspector.measured_ends();
  const size_t wanted = points_of(inspector.measure());
  if (const auto& next = inspector.next_end();
      next && !points.empty() && points.size() < wanted && *next != points.back())
    points.push_back(*next);
  for (size_t i = 1; i < points.size(); ++i) {
    painter.line(points[i - 1], points[i], theme::kOnAccent, 0.26F);
    painter.line(points[i - 1], points[i], theme::kAccent, 0.12F);
  }
  if (inspector.snap()) painter.dot(*inspector.snap(), false, 1.4F);
  for (const dvec3& end : inspector.measured_ends()) painter.dot(end, true);
  if (points.size() == wanted)
    painter.caption(points[0], points.back(), measure_text(viewer, {inspector.measure(), points}));
}

}  // namespace durer
