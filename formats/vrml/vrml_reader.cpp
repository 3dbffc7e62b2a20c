#include "formats/vrml/vrml_reader.h"

#include <algorithm>
#include <set>

#include "formats/files/limits.h"
#include "formats/files/names.h"
#include "formats/mesh/asset_builder.h"
#include "formats/mesh/part_graph.h"
#include "formats/vrml/vrml_files.h"
#include "formats/vrml/vrml_geometry.h"
#include "formats/vrml/vrml_materials.h"
#include "formats/vrml/vrml_transform.h"
#include "renderer/core/units.h"

namespace durer {
namespace {

bool is_vrml_group(std::string_view type) {
  return type.ends_with("Group") || type.starts_with("CAD") || type == "Transform" || type == "Scene" ||
         type == "Anchor" || type == "Billboard" || type == "Collision" || type == "Switch" || type == "LOD";
}

/// Returns true for node types that do not affect a still image of the model.
bool is_unseen(std::string_view type) {
  const auto ends = {"Info",   "Sensor", "Viewpoint", "Camera", "Light", "Background",
                     "Script", "ROUTE",  "IMPORT",    "EXPORT", "Sound", "Fog"};
  return std::any_of(ends.begin(), ends.end(), [&](const char* end) { return type.ends_with(end); });
}

std::vector<const VrmlNode*> shown_children(const VrmlNode& group) {
  std::vector<const VrmlNode*> children;
  for (const char* field : {"children", "choice", "level", "shape"})
    children.insert(children.end(), group[field].nodes.begin(), group[field].nodes.end());
  if (group.type != "Switch" && group.type != "LOD") return children;
  const double chosen = group.type == "LOD" ? 0 : group.number("whichChoice", -1);
  if (chosen < 0 || chosen >= static_cast<double>(children.size())) return {};
  return {children[static_cast<size_t>(chosen)]};
}

/// Each group is a part, with one mesh for the shapes that only it has. A shared shape is a part of its own.
class VrmlParts {
 public:
  VrmlParts(const VrmlFile& main, VrmlFiles& files, VrmlMaterials& materials, Warnings& warnings, ThreadPool& pool,
            const Progress& progress)
      : file_(main.name),
        files_(files),
        materials_(materials),
        warnings_(warnings),
        pool_(pool),
        progress_(progress),
        including_{&main} {}

  uint32_t part_of(const VrmlNode& node, int depth) {
    if (const auto known = numbers_.find(&node); known != numbers_.end()) return known->second;
    if (depth > kDeepestParts)
      throw FileError(file_, node.line, "parts are nested more than " + std::to_string(kDeepestParts) + " deep");
    GraphPart part{printable(likeliest_reading(node.name))};
    PlainMesh mesh(file_, warnings_);
    if (node.type == "Shape") add_shape(node, mesh);
    for (const VrmlNode* child : shown_children(node)) {
      if (!child->flag("visible")) continue;
      if (child->type == "Inline") {
        add_inline(*child, part, depth);
      } else if (child->type == "Shape" && !child->is_shared) {
        add_shape(*child, mesh);
      } else if (child->type == "Shape" || is_vrml_group(child->type)) {
        part.children.push_back({part_of(*child, depth + 1), transform_of(*child)});
      } else if (!is_unseen(child->type)) {
        pass_over(*child);
      }
    }
    part.vertices = mesh.vertex_count();
    part.set_mesh(std::move(mesh), pool_, progress_);
    parts.push_back(std::move(part));
    return numbers_[&node] = static_cast<uint32_t>(parts.size() - 1);
  }

  std::vector<GraphPart> parts;

 private:
  void add_inline(const VrmlNode& link, GraphPart& part, int depth) {
    const std::vector<std::string>& urls = link["url"].words;
    if (!link.flag("load") || urls.empty()) return;
    const VrmlFile* file = nullptr;
    for (size_t i = 0; i < urls.size() && file == nullptr; ++i) file = files_.open(urls[i], *link.file);
    const bool is_cycle = std::find(including_.begin(), including_.end(), file) != including_.end();
    if (file == nullptr || is_cycle || including_.size() > VrmlFiles::kDeepest) {
      const std::string cause = file == nullptr ? "is not a local file that can be read"
                                : is_cycle
                                    ? "includes itself"
                                    : "is nested more than " + std::to_string(VrmlFiles::kDeepest) + " files deep";
      return warnings_.add("inline", link.file->name, link.line,
                           "the Inline " + in_quotes(urls.front()) + " " + cause + ", and is skipped", kFilesListed);
    }
    const double scale = file->metres_per_unit.value_or(1) / link.file->metres_per_unit.value_or(1);
    including_.push_back(file);
    const uint32_t index = part_of(*file->root, depth + 1);
    including_.pop_back();
    if (parts[index].name.empty()) parts[index].name = display_name(file->path.stem());
    part.children.push_back({index, glm::scale(dmat4(1), dvec3(scale))});
  }

  void add_shape(const VrmlNode& shape, PlainMesh& mesh) {
    progress_.throw_if_cancelled();
    const VrmlNode& geometry = shape.child("geometry");
    if (!geometry) return;
    mesh.material = materials_.index_for(shape);
    std::optional<glm::dmat3x2> uv_transform;
    if (materials_.all[mesh.material].diffuse_map)
      uv_transform = uv_transform_of(shape.child("appearance").child("textureTransform"));
    const size_t before = mesh.vertex_count();
    if (!add_vrml_geometry(geometry, uv_transform, mesh)) pass_over(geometry);
    if ((vertices_ += mesh.vertex_count() - before) > kMaxPrimitives)
      throw FileError(file_, "its shapes have more vertices than the limit of " + with_thousands(kMaxPrimitives));
  }

  void pass_over(const VrmlNode& node) {
    if (!passed_over_.insert(node.type).second) return;
    warnings_.add("node", node.file != nullptr ? node.file->name : file_, node.line,
                  node.type == "USE"
                      ? "a USE names no earlier node, and is skipped"
                      : "nodes of the type " + in_quotes(node.type) + " are not supported, and are ignored",
                  kFilesListed);
  }

  const std::string& file_;
  VrmlFiles& files_;
  VrmlMaterials& materials_;
  Warnings& warnings_;
  ThreadPool& pool_;
  const Progress& progress_;
  /// The chain of files whose Inline nodes lead to the current one.
  std::vector<const VrmlFile*> including_;
  std::map<const VrmlNode*, uint32_t> numbers_;
  std::set<std::string> passed_over_;
  uint64_t vertices_ = 0;
};

}  // namespace

bool is_vrml(const FileStart& start) { return start.text.starts_with("#VRML V"); }

bool is_x3d(const FileStart& start) {
  return start.text.starts_with("#X3D V") ||
         (start.text.starts_with('<') && start.text.substr(0, 4096).find("<X3D") != std::string::npos);
}

Asset read_vrml(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  progress.begin_stage("Reading", 0.6F);
  Warnings warnings;
  VrmlFiles sources(files, warnings, progress);
  const VrmlFile& main = sources.read(path, progress);
  VrmlMaterials materials(files, warnings, pool, progress);
  VrmlParts parts(main, sources, materials, warnings, pool, progress);
  std::array roots{PartCopy{parts.part_of(*main.root, 0)}};
  AssetBuilder builder(path, warnings);
  Asset& asset = builder.asset;
  asset.materials = materials.all;
  if (main.metres_per_unit) asset.units = symbol_of_length(*main.metres_per_unit);
  if (main.metres_per_unit && asset.units.empty()) {
    roots.front().transform = glm::scale(dmat4(1), dvec3(*main.metres_per_unit));
    asset.units = "m";
  }
  place_parts(parts.parts, roots, builder, pool, progress);
  asset.statistics.materials = asset.materials.size();
  asset.statistics.textures = materials.texture_count();
  return std::move(builder).finish();
}

}  // namespace durer
