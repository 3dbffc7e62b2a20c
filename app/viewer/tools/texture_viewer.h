// Shows one texture large, with the UV layout of a material's triangles over it.
#pragma once

#include "app/viewer/tasks/background_task.h"
#include "renderer/scene/parts.h"

namespace durer {

/// Returns the texture at `size` over a checkerboard. If `material` is given, the edges of its triangles are drawn
/// where they read `map`. Throws Cancelled.
Image texture_sheet(const TextureMap& map, ivec2 size, const Scene& scene, const std::optional<PartId>& material,
                    const Progress& progress);

class TextureViewer {
 public:
  struct Choice {
    std::string title;
    TextureMap map;
    PartId material;
    bool shows_uvs = true;

    bool operator==(const Choice&) const = default;
  };

  /// Returns the latest sheet of the chosen texture, or null, and makes another in the background if that is out of
  /// date.
  std::shared_ptr<const Image> sheet(const std::shared_ptr<const Scene>& scene, ivec2 size);
  [[nodiscard]] bool is_busy() const { return choice && task_.is_running(); }

  std::optional<Choice> choice;

 private:
  std::optional<Choice> started_;
  ivec2 size_{0};
  std::shared_ptr<const Image> sheet_;
  BackgroundTask<Image> task_;
};

}  // namespace durer
