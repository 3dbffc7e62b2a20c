#include "app/viewer/files/thumbnails.h"

#include <set>

#include "formats/files/files.h"
#include "formats/image/image_reader.h"
#include "formats/image/image_writer.h"
#include "renderer/core/error.h"
#include "renderer/core/hash.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

std::string thumbnail_name(const std::filesystem::path& file) {
  return std::to_string(hash_with(0, utf8_of(file))) + ".png";
}

/// Crops the frame to the thumbnail's shape, and reduces it with a grid of samples for each pixel.
Image reduced_frame(const Image& frame) {
  constexpr int kSamplesAcross = 3;
  const vec2 ratio = vec2(frame.size()) / vec2(Thumbnails::kSize);
  const float step = std::min(ratio.x, ratio.y);
  const vec2 origin = (vec2(frame.size()) - vec2(Thumbnails::kSize) * step) / 2.0F;
  Image small(Thumbnails::kSize);
  for (int y = 0; y < small.height(); ++y) {
    for (int x = 0; x < small.width(); ++x) {
      vec3 sum(0);
      for (int i = 0; i < kSamplesAcross * kSamplesAcross; ++i) {
        const vec2 within = (vec2(ivec2(i % kSamplesAcross, i / kSamplesAcross)) + 0.5F) / float{kSamplesAcross};
        const ivec2 at = glm::clamp(ivec2(origin + (vec2(x, y) + within) * step), ivec2(0), frame.size() - 1);
        sum += vec3(unpack_rgba(frame.at(at.x, at.y)));
      }
      small.at(x, y) = pack_rgba(sum / float{kSamplesAcross * kSamplesAcross});
    }
  }
  return small;
}

}  // namespace

void Thumbnails::store(const std::filesystem::path& file, const Image& frame,
                       const std::vector<std::filesystem::path>& recent_files) {
  const auto image = std::make_shared<const Image>(reduced_frame(frame));
  std::erase_if(known_, [&](const auto& entry) {
    return std::count(recent_files.begin(), recent_files.end(), entry.first) == 0;
  });
  known_[file] = image;
  if (!folder) return;
  writer_.start([image, file, recent_files, parent = *folder](Progress& /*progress*/) {
    std::error_code error;
    std::filesystem::create_directories(parent, error);
    std::set<std::string> wanted;
    for (const std::filesystem::path& recent : recent_files) wanted.insert(thumbnail_name(recent));
    for (std::filesystem::directory_iterator entry(parent, error), end; !error && entry != end;
         entry.increment(error)) {
      std::error_code ignored;
      if (entry->path().extension() == ".png" && !wanted.contains(utf8_of(entry->path().filename())))
        std::filesystem::remove(entry->path(), ignored);
    }
    write_file(parent / thumbnail_name(file), encode_png(image->view()));
  });
}

std::shared_ptr<const Image> Thumbnails::find(const std::filesystem::path& file) {
  const auto [entry, is_new] = known_.try_emplace(file);
  if (!is_new || !folder) return entry->second;
  try {
    Image image = decode_with_stb(read_whole_file(*folder / thumbnail_name(file)));
    if (image.size() == kSize) entry->second = std::make_shared<const Image>(std::move(image));
  } catch (const FileError&) {  // The file has not been shown since the cache was cleared.
  }
  return entry->second;
}

}  // namespace durer
