#include "formats/scene_loader.h"

#include <algorithm>
#include <utility>

#include "formats/cache/model_cache.h"
#include "formats/choosing.h"
#include "formats/files/disk_files.h"
#include "formats/files/limits.h"
#include "formats/files/preview.h"
#include "formats/files/replaced_file.h"
#include "formats/files/warnings.h"
#include "formats/table.h"
#include "formats/text/sniff.h"
#include "formats/zip/inflate.h"
#include "renderer/scene/scene_lod.h"

namespace durer {
namespace {

/// Returns the archive's path if `path` continues inside an archive, and otherwise `path` itself.
std::filesystem::path file_on_disk(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::path existing = path;
  while (existing.has_relative_path() && !std::filesystem::exists(existing, error)) existing = existing.parent_path();
  return existing != path && std::filesystem::is_regular_file(existing, error) &&
                 is_zip(first_bytes(*open_regular_file(existing), 4))
             ? existing
             : path;
}

bool lies_within(const std::filesystem::path& path, const std::filesystem::path& outer) {
  return std::mismatch(outer.begin(), outer.end(), path.begin(), path.end()).first == outer.end();
}

Model read_afresh(const Format& format, const std::filesystem::path& path, FileSource& files, ThreadPool& pool,
                  Progress& progress) {
  Asset asset = format.read_asset(path, files, pool, progress);
  asset.sources = files.sources();
  return {std::make_shared<const Asset>(std::move(asset))};
}

/// Tries the first few candidates in order, and returns the first that opens.
template <class Open>
Scene first_that_opens(const std::filesystem::path& container, const std::vector<std::filesystem::path>& models,
                       const Open& open) {
  constexpr size_t kMaxTried = 3;
  if (models.empty()) throw WrongFormat(display_name(container), "there is no model in it");
  std::vector<std::string> warnings;
  for (size_t i = 0;; ++i) {
    try {
      Scene scene = open(models[i]);
      scene.own_warnings.insert(scene.own_warnings.end(), warnings.begin(), warnings.end());
      if (models.size() == 1) return scene;
      scene.choices = {models, models[i],
                       display_name(container) + ": of its " + with_thousands(models.size()) + " models, " +
                           in_quotes(utf8_of(models[i].lexically_relative(container))) + " is shown; another is " +
                           in_quotes(utf8_of(models[i == 0 ? 1 : 0].lexically_relative(container)))};
      return scene;
    } catch (const FileError& error) {
      if (i + 1 == std::min(models.size(), kMaxTried)) throw;
      warnings.emplace_back(error.what());
    }
  }
}

}  // namespace

Scene SceneLoader::read_archive(const std::filesystem::path& path, const std::filesystem::path& wanted,
                                FileSource& files, int depth) {
  if (depth == kDeepestArchive)
    throw FileError(display_name(path), "archives are nested more than " + std::to_string(kDeepestArchive) + " deep");
  ZipArchive archive(files.open(path), path, &files);
  for (const Format& format : all_formats()) {
    if (format.container.marker != nullptr && archive.entry_named(format.container.marker) != nullptr)
      return read_model(format, path, files);
  }
  const std::vector<std::filesystem::path> models = models_in_archive(archive);
  if (wanted == path)
    return first_that_opens(path, models,
                            [&](const auto& model) { return read(model, model, archive, false, depth + 1); });
  for (const std::filesystem::path& model : models) {
    if (!lies_within(wanted, model)) continue;
    Scene scene = read(model, wanted, archive, false, depth + 1);
    if (models.size() > 1) scene.choices = {models, model};
    return scene;
  }
  throw FileError(display_name(wanted), "the archive has no such model");
}

Scene SceneLoader::read_model(const Format& format, const std::filesystem::path& path, FileSource& files) {
  // The folder decides where a model's other files are found, so a link to the file elsewhere is another model.
  std::error_code error;
  const std::filesystem::path folder =
      std::filesystem::canonical(path.has_parent_path() ? path.parent_path() : ".", error);
  Model& model = models_[error ? path : folder / path.filename()];
  files.variants = options_.variants;
  if (!model.asset)
    model = options_.cache != nullptr ? read_through_cache(format, path, files)
                                      : read_afresh(format, path, files, pool, progress);
  return {.models = {model}, .up = model.asset->up};
}

Model SceneLoader::read_through_cache(const Format& format, const std::filesystem::path& path, FileSource& files) {
  // A choice in a variant set changes what is read, and the cache holds only the file's own choices.
  const auto depends_on_choices = [&](const Model& model) {
    return !options_.variants.empty() && !model.asset->variant_sets.empty();
  };
  if (std::optional<Model> kept = options_.cache->find(path, files, pool, progress); kept && !depends_on_choices(*kept))
    return *kept;
  RecordingFiles noted(files);
  Model model = read_afresh(format, path, noted, pool, progress);
  if (depends_on_choices(model) || !options_.cache->is_worth_keeping(*model.asset)) return model;
  const auto show = [&] {
    if (files.preview != nullptr) files.preview->offer(model);
    progress.begin_part(0, 1);
  };
  show();
  model = with_lods({.models = {model}}, pool, progress).models.front();
  show();
  return options_.cache->keep(path, noted.provenance, model, progress).value_or(model);
}

Scene SceneLoader::read(const std::filesystem::path& path, const std::filesystem::path& wanted, FileSource& files,
                        bool may_be_list, int depth) {
  const FileStart start(*files.open(path));
  if (is_gzip(start.bytes) && depth < kDeepestArchive) {
    progress.begin_stage("Unpacking", 0.05F);
    ReplacedFile unpacked(files, path, unpack_gzip(*files.open(path), display_name(path), progress));
    return read(path, wanted, unpacked, false, depth + 1);
  }
  const std::string extension = model_extension_of(path);
  const Format* named = format_with_extension(extension);
  if (is_zip(start.bytes) && !(named != nullptr && named->container.may_be_zip) && !describe_extension(extension))
    return read_archive(path, wanted, files, depth);
  const Format& format = format_of(path, start);
  if (format.read_list == nullptr) {
    try {
      return read_model(format, path, files);
    } catch (const FileError&) {
      // Unrecognised text is tried as OBJ, whose errors would mean nothing to someone who dropped a letter.
      if (&format == &all_formats().back() && named == nullptr && !format.probe(start))
        throw WrongFormat(display_name(path), "it is a text file, and not a 3D model");
      throw;
    }
  }
  if (!may_be_list) throw FileError(display_name(path), "it is a scene list, and one list cannot name another");
  return format.read_list(path, *this);
}

Scene SceneLoader::load(const std::filesystem::path& path, bool may_be_list) {
  std::error_code error;
  try {
    if (std::filesystem::is_directory(path, error))
      return first_that_opens(path, models_in_folder(path),
                              [&](const auto& model) { return load(model, may_be_list); });
    const std::filesystem::path file = file_on_disk(path);
    DiskFiles files(file, options_.supplements);
    // A preview of only one object of a list would be misleading.
    files.preview = may_be_list ? options_.preview : nullptr;
    Scene scene = read(file, path, files, may_be_list, 0);
    missing_files_.insert(missing_files_.end(), files.missing().begin(), files.missing().end());
    return scene;
  } catch (const WrongFormat& refusal) {
    throw FileError(display_name(path), refusal.cause() + (". Durer opens " + format_names() + " files"));
  } catch (const std::bad_alloc&) {
    throw FileError(display_name(path), "there is not enough memory to open it");
  }
}

}  // namespace durer
