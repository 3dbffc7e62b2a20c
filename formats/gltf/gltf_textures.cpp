#include "formats/gltf/gltf_textures.h"

#include <algorithm>

#include "formats/files/data_uri.h"
#include "formats/image/image_reader.h"
#include "formats/image/image_waves.h"
#include "renderer/core/error.h"
#include "renderer/mesh/mesh.h"

namespace durer {
namespace {

size_t uv_set_of(GltfValue reference) {
  return reference.extension("KHR_texture_transform")["texCoord"].index().value_or(
      reference["texCoord"].index().value_or(0));
}

glm::dmat3x2 uv_transform_of(GltfValue reference) {
  constexpr double kLargest = 1e9;
  const GltfValue moved = reference.extension("KHR_texture_transform");
  const dvec2 scale = glm::clamp(moved["scale"].vector(dvec4(1)), -kLargest, kLargest);
  const double angle = moved["rotation"].number(0);
  return {dvec2(std::cos(angle), -std::sin(angle)) * scale.x, dvec2(std::sin(angle), std::cos(angle)) * scale.y,
          dvec2(glm::clamp(moved["offset"].vector(dvec4(0)), -kLargest, kLargest))};
}

/// Converts a transform to coordinates whose v runs upward.
glm::mat3x2 turned_upward(const glm::dmat3x2& downward) {
  const dvec2 origin = downward * dvec3(0, 1, 1);
  return {vec2(downward[0].x, -downward[0].y), vec2(-downward[1].x, downward[1].y), vec2(origin.x, 1 - origin.y)};
}

TextureSampler sampler_of(GltfValue sampler) {
  constexpr size_t kNearest = 9728;
  constexpr size_t kClampToEdge = 33071;
  constexpr size_t kMirroredRepeat = 33648;
  const auto wrap = [&](const char* axis) {
    const std::optional<size_t> code = sampler[axis].index();
    return code == kClampToEdge ? Wrap::Clamp : code == kMirroredRepeat ? Wrap::Mirror : Wrap::Repeat;
  };
  return {{wrap("wrapS"), wrap("wrapT")}, sampler["magFilter"].index() == kNearest};
}

}  // namespace

GltfUvLayout::GltfUvLayout(GltfValue base) : first_set(uv_set_of(base)), first_transform(uv_transform_of(base)) {}

std::optional<size_t> GltfTextures::image_of(GltfValue texture, size_t number) {
  const GltfValue images = document_.root()["images"];
  for (const GltfValue source : {texture["source"], texture.extension("EXT_texture_webp")["source"],
                                 texture.extension("KHR_texture_basisu")["source"]}) {
    if (images[source]) return source.index();
  }
  std::string cause = "it has no image";
  for (const auto& [extension, format] : {std::pair{"EXT_texture_avif", "AVIF"}, {"MSFT_texture_dds", "DDS"}}) {
    if (texture.extension(extension))
      cause = std::string("its only image is ") + format + " (" + extension + "), which is not read";
  }
  warnings_.add("no image", document_.file(), 0, "texture " + std::to_string(number) + " is not used: " + cause);
  return std::nullopt;
}

void GltfTextures::bind(GltfValue reference, TexelKind kind, GltfUvLayout& layout, TextureMap& map) {
  if (!reference) return;
  const GltfValue texture = document_.root()["textures"][reference["index"]];
  const std::optional<size_t> image = image_of(texture, reference["index"].index().value_or(0));
  if (!image) return;
  const size_t set = uv_set_of(reference);
  const glm::dmat3x2 transform = uv_transform_of(reference);
  if (set != layout.first_set || transform != layout.first_transform) {
    std::vector<size_t>& further = layout.further_sets;
    const auto place = static_cast<size_t>(std::find(further.begin(), further.end(), set) - further.begin());
    if (place + 1 >= kMaxUvSets) {
      return warnings_.add("uv sets", document_.file(), 0,
                           "a material reads more than " + std::to_string(kMaxUvSets) +
                               " sets of coordinates, and the last go without their textures");
    }
    if (place == further.size()) further.push_back(set);
    map.uv_set = static_cast<int>(place) + 1;
    map.transform = turned_upward(transform);
  }
  map.sampler = sampler_of(document_.root()["samplers"][texture["sampler"]]);
  uses_[*image].push_back({kind, &map});
}

size_t GltfTextures::load(ThreadPool& pool, const Progress& progress, const std::function<void()>& on_some_read) {
  const GltfValue images = document_.root()["images"];
  const std::vector jobs(uses_.begin(), uses_.end());
  std::vector<std::string> failures(jobs.size());
  std::mutex finding;
  const auto decode = [&](size_t i) {
    try {
      std::unique_lock lock(finding);
      const std::unique_ptr<std::istream> stream = document_.open_image(images[jobs[i].first]);
      lock.unlock();
      DecodedImage image = read_image(*stream, document_.file(), progress, false, &pool);
      const std::string_view uri = images[jobs[i].first]["uri"].text();
      const std::string_view name = uri.empty() || is_data_uri(uri) ? images[jobs[i].first]["name"].text() : uri;
      image.name = printable(name.substr(name.find_last_of("/\\") + 1));
      std::map<TexelKind, std::shared_ptr<const Texture>> by_kind;
      for (const Use& use : jobs[i].second) {
        auto& texture = by_kind[use.kind];
        if (!texture) texture = texture_from(image, use.kind, pool);
        use.map->texture = texture;
      }
    } catch (const FileError& error) {
      failures[i] = error.cause();
    }
  };
  if (on_some_read && !jobs.empty()) on_some_read();
  decode_in_waves(jobs.size(), static_cast<bool>(on_some_read), pool, decode, on_some_read);
  for (size_t i = 0; i < jobs.size(); ++i) {
    if (failures[i].empty()) continue;
    const std::string_view uri = images[jobs[i].first]["uri"].text();
    const std::string name = uri.empty() || is_data_uri(uri) ? std::to_string(jobs[i].first) : in_quotes(uri);
    warnings_.add("bad texture", document_.file(), 0, "the image " + name + " is not used: " + failures[i],
                  kFilesListed);
  }
  return static_cast<size_t>(std::count(failures.begin(), failures.end(), ""));
}

}  // namespace durer
