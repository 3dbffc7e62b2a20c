#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "engine/passes/point_style.h"

namespace durer {

void points_section(Viewer& viewer) {
  RenderSettings& settings = viewer.settings;
  const CloudAttributes clouds = cloud_attributes_of(viewer.scene());
  if ((!clouds.exist && viewer.scene().statistics().splats == 0) || !widgets::section("Point cloud", true)) return;

  const bool has_splats = viewer.scene().statistics().splats > 0;
  const char* automatic = has_splats ? "Splats" : "Auto";
  if (double size = settings.point_size; widgets::slider("Point size", size, 0, 24, size == 0 ? automatic : "%.0f px"))
    settings.point_size = static_cast<int>(std::lround(size));
  if (!clouds.lack_normals || (has_splats && settings.point_size == 0)) return;
  widgets::checkbox("Eye-dome lighting", settings.eye_dome,
                    "Shades points by their depth, which shows the shape of a cloud without normals");
}

}  // namespace durer
