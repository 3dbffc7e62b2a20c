#include "app/viewer/exporter.h"

#include "engine/assembly.h"
#include "engine/renderer.h"
#include "formats/files/files.h"
#include "formats/image/image_writer.h"
#include "platform/dialog.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

std::filesystem::path make_new_folder(const std::filesystem::path& parent, const std::string& stem) {
  for (int number = 1;; ++number) {
    std::filesystem::path path = parent / path_from_utf8(numbered_name(stem, number, 3));
    std::error_code error;
    if (std::filesystem::create_directory(path, error)) return path;
    if (error && error != std::errc::file_exists)
      throw FileError(display_name(path), "it cannot be made: " + error.message());
  }
}

}  // namespace

void Exporter::start(Shot shot, const std::string& stem, bool turns) {
  if (task_.is_running() || shot.scene->models.empty()) return;
  shot.size = choice.size.value_or(shot.size);
  shot.settings.transparent = choice.transparent;
  const int frames = turns ? choice.turntable_frames : 1;
  task_.start([&pool = pool_, shot, stem, turns, frames, parent = folder](Progress& progress) mutable {
    std::error_code ignored;
    std::filesystem::create_directories(parent, ignored);
    shot = completed(std::move(shot), pool, progress);
    const std::filesystem::path target = turns ? make_new_folder(parent, stem + "_turntable") : parent;
    Renderer renderer(pool);
    Image picture;
    std::filesystem::path saved;
    for (int frame = 0; frame < frames; ++frame) {
      progress.begin_item(static_cast<size_t>(frame), static_cast<size_t>(frames));
      progress.begin_stage("Drawing", 1);
      renderer.render(turned_shot(shot, frame, frames), picture, &progress);
      platform::hand_to_user(saved = write_new_file(target, stem, ".png", encode_png(picture.view())));
    }
    return turns ? target : saved;
  });
}

std::optional<std::filesystem::path> Exporter::update() {
  return task_.has_finished() ? std::optional(task_.take()) : std::nullopt;
}

}  // namespace durer
