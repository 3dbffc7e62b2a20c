#include "formats/scene_loader.h"

#include "formats/files/disk_files.h"
#include "formats/table.h"

namespace durer {

Scene SceneLoader::load(const std::filesystem::path& path, bool may_be_list) {
  // The folder decides where a model's other files are found, so a link to the file elsewhere is another model.
  std::error_code error;
  const std::filesystem::path folder =
      std::filesystem::canonical(path.has_parent_path() ? path.parent_path() : ".", error);
  std::shared_ptr<const Asset>& known = assets_[error ? path : folder / path.filename()];
  if (known) return {{Model{known}}};
  try {
    const Format& format = format_of(path, FileStart(*open_regular_file(path)));
    if (format.read_list != nullptr) {
      if (!may_be_list) throw FileError(display_name(path), "it is a scene list, and one list cannot name another");
      return format.read_list(path, *this);
    }
    DiskFiles files(path);
    const auto asset = std::make_shared<Asset>(format.read(path, files, pool, progress));
    asset->format = format.name;
    asset->sources = files.found();
    asset->sources.push_back(path);
    return {{Model{known = asset}}};
  } catch (const WrongFormat& refusal) {
    throw FileError(display_name(path), refusal.cause() + (". Durer opens " + format_names() + " files"));
  } catch (const std::bad_alloc&) {
    throw FileError(display_name(path), "there is not enough memory to open it");
  }
}

}  // namespace durer
