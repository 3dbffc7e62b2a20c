#include "formats/obj/mtl_lookup.h"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "formats/files/names.h"
#include "formats/text/text_reader.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

namespace fs = std::filesystem;

/// Splits a list of libraries: at quotation marks, after each ".mtl", or failing those at blanks.
std::vector<std::string> split_library_names(std::string_view list) {
  const bool by_extension = to_lower(list).find(".mtl") != std::string::npos;
  std::vector<std::string> names;
  while (!(list = trim(list)).empty()) {
    const char* start = list.data();
    if (const size_t closing = list.front() == '"' ? list.find('"', 1) : std::string_view::npos;
        closing != std::string_view::npos) {
      list.remove_prefix(closing + 1);
    } else {
      while (!to_lower(take_word(list)).ends_with(".mtl") && by_extension && !list.empty()) {
      }
    }
    names.emplace_back(start, list.data());
  }
  return names;
}

class Libraries {
 public:
  Libraries(const fs::path& obj_path, FileSource& files, Warnings& warnings)
      : obj_path_(obj_path), files_(files), warnings_(warnings) {}

  void read_statement(const ObjName& statement) {
    const std::string_view list = without_comment(statement.text);
    if (statement.text.empty() || !statements_.insert(statement.text).second) return;
    // The whole line is tried first, because one name with spaces is more common than several names. However, a line of
    // several names would also match by its last component alone.
    std::vector<std::string> names = split_library_names(list);
    const bool several = names.size() > 1 && to_lower(unquoted(names.front())).ends_with(".mtl");
    if (!several && (read(statement.text) || read(list))) return;
    if (!several &&
        std::none_of(names.begin(), names.end(), [&](const auto& name) { return files_.find(name, obj_path_); })) {
      names.assign(1, std::string(list));
    }
    for (const std::string& name : names) {
      if (!read(name)) missing_.push_back({std::string(unquoted(name)), statement.line});
    }
  }

  /// Renaming a model and its library together leaves the old name inside the OBJ.
  void finish(bool materials_are_named) {
    const std::string namesake = utf8_of(obj_path_.stem()) + ".mtl";
    const bool replaced = read_.empty() && (materials_are_named || !missing_.empty()) && read(namesake);
    for (const ObjName& name : missing_) {
      warnings_.add("library", display_name(obj_path_), name.line,
                    "the material library " + in_quotes(likeliest_reading(name.text)) + " was not found" +
                        (replaced ? "; " + in_quotes(namesake) + " is used instead" : ""),
                    kFilesListed);
    }
    all_read_ &= missing_.empty() || replaced;
  }

  [[nodiscard]] const std::vector<MtlMaterial>& materials() const { return materials_; }
  [[nodiscard]] bool all_read() const { return all_read_; }

 private:
  bool read(std::string_view name) {
    const std::optional<fs::path> path = files_.find(name, obj_path_);
    if (!path || !read_.insert(*path).second) return path.has_value();
    try {
      for (MtlMaterial& material : read_mtl(*files_.open(*path), *path, warnings_))
        materials_.push_back(std::move(material));
    } catch (const FileError& error) {
      warnings_.add("bad library", display_name(*path), 0,
                    std::string("this material library is not used: ") + error.cause(), kFilesListed);
      all_read_ = false;
    }
    return true;
  }

  const fs::path& obj_path_;
  FileSource& files_;
  Warnings& warnings_;
  std::set<std::string> statements_;
  std::set<fs::path> read_;
  std::vector<ObjName> missing_;
  std::vector<MtlMaterial> materials_;
  bool all_read_ = true;
};

/// Matches a name exactly if it can; then without quotes or a comment; then in any encoding, case or spacing.
class MaterialIndex {
 public:
  explicit MaterialIndex(const std::vector<MtlMaterial>& materials) {
    for (const MtlMaterial& material : materials) add_keys(material, 0);
    for (const MtlMaterial& material : materials) add_keys(material, 1);
    for (const MtlMaterial& material : materials) add_keys(material, 2);
  }

  [[nodiscard]] const MtlMaterial* find(const std::string& name) const {
    for (size_t looseness = 0; looseness < by_key_.size(); ++looseness) {
      for (const std::string& key : keys_of(name, looseness)) {
        if (const auto found = by_key_[looseness].find(key); found != by_key_[looseness].end()) return found->second;
      }
    }
    return nullptr;
  }

 private:
  static std::vector<std::string> keys_of(const std::string& name, size_t looseness) {
    if (looseness == 0) return {name};
    // 3ds Max names materials "Material #25", so only a # that stands alone starts a comment at first.
    const std::string_view bare =
        unquoted(std::string_view(name).substr(0, std::min(name.find(" # "), name.find("\t#"))));
    if (looseness == 1) return {std::string(bare)};
    std::vector<std::string> keys;
    for (const std::string& reading : readings_of(bare)) {
      const std::string plain = folded(reading);
      std::string& key = keys.emplace_back();
      for (std::string_view rest = plain; !trim(rest).empty();)
        key.append(key.empty() ? "" : "_").append(take_word(rest));
    }
    return keys;
  }

  void add_keys(const MtlMaterial& material, size_t looseness) {
    for (std::string& key : keys_of(material.name, looseness)) by_key_[looseness].emplace(std::move(key), &material);
    if (looseness == 2) by_key_[2].emplace(keys_of(std::string(without_comment(material.name)), 2).front(), &material);
  }

  std::array<std::unordered_map<std::string, const MtlMaterial*>, 3> by_key_;
};

bool means_no_material(const std::string& name) {
  const std::string lower = to_lower(name);
  return lower.empty() || lower == "(null)" || lower == "none" || lower == "default";
}

}  // namespace

std::vector<std::optional<MtlMaterial>> look_up_materials(const ObjMesh& obj, const fs::path& obj_path,
                                                          FileSource& files, Warnings& warnings,
                                                          const Progress& progress) {
  const bool materials_are_named = obj.materials.size() > 1;
  Libraries libraries(obj_path, files, warnings);
  for (const ObjName& statement : obj.libraries) {
    progress.throw_if_cancelled();
    libraries.read_statement(statement);
  }
  libraries.finish(materials_are_named);

  std::vector<std::optional<MtlMaterial>> found(obj.materials.size());
  if (!materials_are_named && libraries.materials().size() == 1) return {libraries.materials().front()};
  std::vector<bool> used(obj.materials.size());
  for (const Mesh::Run& run : obj.mesh.runs) used[run.material] = true;
  const MaterialIndex index(libraries.materials());
  for (size_t i = 0; i < found.size(); ++i) {
    if (!used[i]) continue;
    const ObjName& name = obj.materials[i];
    const MtlMaterial* material = index.find(name.text);
    if (material == nullptr && !without_comment(name.text).empty())
      material = index.find(std::string(without_comment(name.text)));
    if (material != nullptr) {
      found[i] = *material;
    } else if (libraries.all_read() && !means_no_material(name.text)) {
      warnings.add("material", display_name(obj_path), name.line,
                   "the material " + in_quotes(likeliest_reading(name.text)) + " is in no library, so it is drawn grey",
                   5);
    }
  }
  return found;
}

}  // namespace durer
