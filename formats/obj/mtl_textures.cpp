#include "formats/obj/mtl_textures.h"

#include <algorithm>
#include <unordered_map>

#include "formats/files/names.h"
#include "formats/image/image_reader.h"
#include "formats/image/image_waves.h"
#include "formats/text/text_reader.h"
#include "renderer/core/error.h"
#include "renderer/material/derived_maps.h"

namespace durer {
namespace {

namespace fs = std::filesystem;

/// One material's use of an image.
struct Use {
  const MtlMap* map;
  Material* material;
  PbrMaterial* pbr;
  bool is_also_diffuse;
  bool alone_gives_opacity;  ///< True for a diffuse map in a material that has no opacity map.
};

struct ImageJob {
  fs::path path;
  std::vector<Use> uses;
  std::optional<std::string> failure;
};

class Finder {
 public:
  Finder(FileSource& files, Warnings& warnings) : files_(files), warnings_(warnings) {}

  const std::optional<fs::path>& find(const MtlMap& map, const fs::path& library) {
    const auto [known, is_new] = found_.try_emplace(utf8_of(library) + '\n' + map.file);
    if (is_new) known->second = search(map, library);
    return known->second;
  }

 private:
  std::optional<fs::path> search(const MtlMap& map, const fs::path& library) {
    if (auto path = files_.find(map.file, library)) return path;
    const std::string name(unquoted(without_comment(map.file)));
    if (auto path = name == map.file ? std::nullopt : files_.find(name, library)) return path;

    // Images are often converted for upload while the library keeps their old names.
    std::optional<fs::path> converted;
    for (const char* extension : {".png", ".jpg", ".jpeg", ".tga", ".bmp", ".tif", ".tiff", ".webp", ".exr"}) {
      if (!converted) converted = files_.find(name.substr(0, name.rfind('.')) + extension, library);
    }
    warnings_.add("texture", display_name(library), map.line,
                  "the texture " + in_quotes(likeliest_reading(name.empty() ? map.file : name)) + " was not found" +
                      (converted ? "; " + in_quotes(utf8_of(converted->filename())) + " is used instead" : ""),
                  kFilesListed);
    return converted;
  }

  FileSource& files_;
  Warnings& warnings_;
  std::unordered_map<std::string, std::optional<fs::path>> found_;
};

/// The textures made from one image, each only if something asks for it.
class Derivations {
 public:
  Derivations(const DecodedImage& image, ThreadPool& pool) : decoded_(image), image_(image.as_data()), pool_(pool) {}

  std::shared_ptr<const Texture> colour() {
    if (!colour_) colour_ = texture_from(decoded_, TexelKind::Colour, pool_);
    return colour_;
  }

  std::shared_ptr<const Texture> data_texture(View<const Rgba> pixels) {
    const auto texture = std::make_shared<Texture>(pixels, TexelKind::Data, pool_);
    texture->name = decoded_.name;
    return texture;
  }

  std::shared_ptr<const Texture> data() {
    if (!data_) data_ = data_texture(image_);
    return data_;
  }

  /// Exporters write normal maps as bump maps and, less often, the other way round; the image says which it is.
  std::shared_ptr<const Texture> normals(Channel height) {
    auto& texture = normals_[height];
    if (texture) return texture;
    if (looks_like_normal_map(image_)) return texture = data();
    return texture = data_texture(normal_map_from_heights(image_, height, pool_).view());
  }

  /// An alpha channel that is all zero was never filled in.
  Coverage alpha_coverage() {
    if (!alpha_coverage_) alpha_coverage_ = is_wholly_clear(image_) ? Coverage::Opaque : coverage_of(image_, 3);
    return *alpha_coverage_;
  }

  struct Opacity {
    std::shared_ptr<const Texture> texture;
    Coverage coverage = Coverage::Opaque;
  };

  const Opacity& opacity(Channel channel) {
    const auto [known, is_new] = opacities_.try_emplace(channel);
    if (!is_new) return known->second;
    if (channel == Channel::Alpha)
      return known->second = {alpha_coverage() == Coverage::Opaque ? nullptr : colour(), alpha_coverage()};
    const Image mask = channel_as_alpha(image_, channel);
    const Coverage coverage = is_wholly_clear(mask.view()) ? Coverage::Opaque : coverage_of(mask.view(), 3);
    return known->second = {coverage == Coverage::Opaque ? nullptr : data_texture(mask.view()), coverage};
  }

 private:
  const DecodedImage& decoded_;
  View<const Rgba> image_;
  ThreadPool& pool_;
  std::shared_ptr<const Texture> colour_;
  std::shared_ptr<const Texture> data_;
  std::map<Channel, std::shared_ptr<const Texture>> normals_;
  std::map<Channel, Opacity> opacities_;
  std::optional<Coverage> alpha_coverage_;
};

Channel channel_of_option(char letter, Channel fallback) {
  switch (letter) {
    case 'r': return Channel::Red;
    case 'g': return Channel::Green;
    case 'b': return Channel::Blue;
    case 'l': return Channel::Luminance;
    default: return fallback;
  }
}

void apply(const Use& use, Derivations& image) {
  const MtlMap& map = *use.map;
  Material& material = *use.material;
  const auto placed = [&](std::shared_ptr<const Texture> texture) {
    return TextureMap{std::move(texture),
                      {{map.scale.x, 0}, {0, map.scale.y}, map.offset},
                      map.clamp ? TextureSampler::clamped() : TextureSampler{},
                      map.base,
                      map.gain};
  };
  const auto set_opacity = [&](Channel channel) {
    material.opacity_map = placed(image.opacity(channel).texture);
    material.opacity_map_coverage = image.opacity(channel).coverage;
  };
  switch (map.slot) {
    case MapSlot::Ambient:
    case MapSlot::Diffuse:
      material.diffuse_map = placed(image.colour());
      if (use.alone_gives_opacity) set_opacity(Channel::Alpha);
      break;
    case MapSlot::Specular: material.specular_map = placed(image.colour()); break;
    case MapSlot::Emission: material.emission_map = placed(image.colour()); break;
    case MapSlot::Opacity: {
      // The colour image named again as map_d means its alpha, even if it has none: never its brightness.
      const bool by_alpha = use.is_also_diffuse || image.alpha_coverage() != Coverage::Opaque;
      set_opacity(channel_of_option(map.channel, by_alpha ? Channel::Alpha : Channel::Luminance));
      break;
    }
    case MapSlot::Bump:
    case MapSlot::Normal:
      material.normal_map = placed(image.normals(channel_of_option(map.channel, Channel::Luminance)));
      material.normal_map.base = 0;
      material.normal_map.gain = 1;
      material.bump_strength = std::clamp(map.bump_strength * map.gain, -100.0F, 100.0F);
      break;
    case MapSlot::Roughness:
    case MapSlot::Metallic:
      (map.slot == MapSlot::Roughness ? use.pbr->roughness : use.pbr->metallic) = ScalarMap{1, placed(image.data()),
                                                                                            map.channel == 'g'   ? 1
                                                                                            : map.channel == 'b' ? 2
                                                                                                                 : 0};
      break;
  }
}

/// The maps to load: no two of them set the same member of the material, so their images can be read in parallel.
std::vector<const MtlMap*> maps_to_load(const MtlMaterial& source) {
  const auto either = [&](MapSlot first, MapSlot second) {
    return source.map(first) != nullptr ? source.map(first) : source.map(second);
  };
  std::vector<const MtlMap*> maps{either(MapSlot::Diffuse, MapSlot::Ambient),
                                  source.map(MapSlot::Specular),
                                  source.map(MapSlot::Emission),
                                  source.map(MapSlot::Opacity),
                                  either(MapSlot::Normal, MapSlot::Bump),
                                  source.map(MapSlot::Roughness),
                                  source.map(MapSlot::Metallic)};
  std::erase(maps, nullptr);
  return maps;
}

}  // namespace

size_t load_mtl_textures(std::span<const std::optional<MtlMaterial>> sources, std::span<Material> materials,
                         FileSource& files, Warnings& warnings, ThreadPool& pool, const Progress& progress,
                         const std::function<void()>& on_some_read) {
  Finder finder(files, warnings);
  std::vector<ImageJob> jobs;
  std::map<fs::path, size_t> job_of;
  for (size_t i = 0; i < sources.size(); ++i) {
    if (!sources[i]) continue;
    progress.throw_if_cancelled();
    const auto path_of = [&](const MtlMap* map) {
      return map == nullptr ? std::nullopt : finder.find(*map, sources[i]->library);
    };
    const auto pbr = sources[i]->is_physical() ? std::make_shared<PbrMaterial>() : nullptr;
    materials[i].pbr = pbr;
    for (const MtlMap* map : maps_to_load(*sources[i])) {
      const std::optional<fs::path> path = path_of(map);
      if (!path) continue;
      const auto [job, is_new] = job_of.try_emplace(*path, jobs.size());
      if (is_new) jobs.push_back({*path, {}, {}});
      jobs[job->second].uses.push_back({map, &materials[i], pbr.get(),
                                        path == path_of(sources[i]->map(MapSlot::Diffuse)),
                                        !path_of(sources[i]->map(MapSlot::Opacity))});
    }
  }

  const auto decode = [&](size_t index) {
    ImageJob& job = jobs[index];
    try {
      // A mask that is derived from the image goes into a bake's fingerprint unchanged.
      const bool gives_mask = std::any_of(job.uses.begin(), job.uses.end(),
                                          [](const Use& use) { return use.map->slot == MapSlot::Opacity; });
      const DecodedImage image = read_image_file(job.path, files, progress, gives_mask);
      Derivations derivations(image, pool);
      for (const Use& use : job.uses) apply(use, derivations);
    } catch (const FileError& error) {
      job.failure = error.cause();
    } catch (const std::bad_alloc&) {
      job.failure = "there is not enough memory for it";
    }
  };
  decode_in_waves(jobs.size(), files.preview != nullptr, pool, decode, on_some_read);

  size_t read = 0;
  for (const ImageJob& job : jobs) {
    read += job.failure ? 0 : 1;
    if (!job.failure) continue;
    warnings.add("bad texture", display_name(job.path), 0,
                 "the texture " + in_quotes(utf8_of(job.path.filename())) + " is not used: " + *job.failure,
                 kFilesListed);
  }
  return read;
}

}  // namespace durer
