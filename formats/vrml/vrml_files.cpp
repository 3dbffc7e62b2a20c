#include "formats/vrml/vrml_files.h"

#include "formats/mesh/plain_mesh.h"
#include "formats/text/sniff.h"
#include "formats/vrml/vrml_parsers.h"
#include "formats/vrml/vrml_reader.h"
#include "formats/zip/inflate.h"

namespace durer {

VrmlFiles::VrmlFiles(FileSource& files, Warnings& warnings, Progress& progress)
    : files_(files), warnings_(warnings), progress_(progress) {
  tree_.open = [this](std::string_view url, const VrmlFile& from) { return open(url, from); };
}

const VrmlFile& VrmlFiles::read(const std::filesystem::path& path, Progress& progress) {
  VrmlFile& file = known_[path.lexically_normal()] = {path, display_name(path)};
  std::unique_ptr<std::istream> stream = files_.open(path);
  check_model_size(*stream, file.name);
  if (is_gzip(first_bytes(*stream, 4))) stream = open_own_memory(unpack_gzip(*stream, file.name, progress));
  const FileStart start(*stream);
  if (const auto content = describe_content(start.bytes.substr(0, 1024)); content && !is_vrml(start) && !is_x3d(start))
    throw WrongFormat(file.name, "it is not VRML or X3D but " + *content);
  const bool is_version_1 = start.text.starts_with("#VRML V1");
  if (start.text.starts_with('<')) {
    parse_x3d(*stream, file, tree_, progress);
  } else {
    parse_vrml(*stream, is_version_1, file, tree_, progress);
  }
  if (is_version_1) convert_from_vrml1(file, tree_);
  return file;
}

const VrmlFile* VrmlFiles::open(std::string_view url, const VrmlFile& from) {
  const std::optional<std::filesystem::path> path = files_.find(url, from.path);
  if (!path || depth_ == kDeepest) return nullptr;
  if (const auto known = known_.find(path->lexically_normal()); known != known_.end())
    return known->second.root != nullptr ? &known->second : nullptr;
  const VrmlFile* file = nullptr;
  ++depth_;
  try {
    Progress unwatched(&progress_);
    file = &read(*path, unwatched);
  } catch (const FileError& error) {
    known_[path->lexically_normal()].root = nullptr;
    warnings_.add("included", from.name, 0, std::string("a file that it includes is skipped: ") + error.what(),
                  kFilesListed);
  }
  --depth_;
  return file;
}

}  // namespace durer
