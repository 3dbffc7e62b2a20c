#include "formats/threemf/threemf_reader.h"

#include "formats/files/data_uri.h"
#include "formats/mesh/asset_builder.h"
#include "formats/mesh/part_graph.h"
#include "formats/text/numbers.h"
#include "formats/text/sniff.h"
#include "formats/threemf/slicer_paint.h"
#include "formats/threemf/slicer_project.h"
#include "formats/threemf/threemf_properties.h"

namespace durer {
namespace {

/// Parses twelve numbers: the three axes, and then the translation.
dmat4 transform_in(std::string_view text) {
  dmat4 matrix(1);
  if (trim(text).empty()) return matrix;
  for (int i = 0; i < 12; ++i) matrix[i / 3][i % 3] = number_in(take_word(text));
  return matrix;
}

constexpr std::array kCorners{"v1", "v2", "v3"};

/// `material` applies if the triangle has no properties.
void add_triangle(pugi::xml_node triangle, pugi::xml_node object, const PropertyGroups& properties, uint32_t vertices,
                  uint32_t material, PlainMesh& mesh) {
  constexpr std::array kIndices{"p1", "p2", "p3"};
  const auto own_or = [&](const char* name, uint32_t fallback) {
    return triangle.attribute(name).empty() ? fallback : index_in(triangle.attribute(name).value());
  };
  const uint32_t group = own_or("pid", index_in(object.attribute("pid").value()));
  const uint32_t first = own_or("p1", index_in(object.attribute("pindex").value()));
  Corners corners{};
  for (size_t k = 0; k < 3; ++k) {
    corners[k] = own_or(kCorners[k], kNoIndex);
    if (corners[k] >= vertices) corners[k] = kNoIndex;
    const CornerLook* look = properties.look_of(group, own_or(kIndices[k], first));
    if (k == 0) mesh.material = look != nullptr ? look->material : material;
    if (look == nullptr || corners[k] == kNoIndex || (!look->colour && !look->uv)) continue;
    corners[k] = mesh.copy_vertex(corners[k]);
    if (look->colour) mesh.set_colour(*look->colour);
    if (look->uv) mesh.set_uv(*look->uv);
  }
  mesh.add_element(corners);
}

/// Objects are numbered within their own part of the package, and slicers repeat the numbers.
class PackageReader {
 public:
  explicit PackageReader(const PackageContext& context) : context_(context), project_(context) {}

  void read() {
    const ModelPart& root = part_of(root_entry());
    root_ = &root;
    context_.asset.units = symbol_of_unit(attribute_named(root.xml.root(), "unit"));
    std::vector<PartCopy> items;
    for_each_child(child_named(root.xml.root(), "build"), "item",
                   [&](pugi::xml_node item) { add_copy(root, item, items); });
    if (items.empty() && !root.objects.empty())
      context_.warnings.add("build", context_.file, 0, "its build lists nothing, so every object is shown");
    for (auto object = root.objects.begin();
         child_named(child_named(root.xml.root(), "build"), "item").empty() && object != root.objects.end(); ++object)
      items.push_back({number_of(root, object->second)});
    // Reading one part may append others.
    for (size_t i = 0; i < sources_.size(); ++i) {
      context_.progress.report(static_cast<double>(i) / static_cast<double>(sources_.size()));
      parts_.push_back(read_object(Source(sources_[i])));
    }
    place_parts(parts_, items, context_.builder, context_.pool, context_.progress);
  }

 private:
  struct ModelPart {
    ModelPart(const ZipArchive::Entry& entry, const PackageContext& context)
        : xml(context.package.unpack(entry), display_name(context.package.path_of(entry))),
          properties(child_named(xml.root(), "resources"), context) {
      for_each_child(child_named(xml.root(), "resources"), "object",
                     [&](pugi::xml_node object) { objects[index_in(attribute_named(object, "id"))] = object; });
    }

    XmlFile xml;
    PropertyGroups properties;
    std::map<uint32_t, pugi::xml_node> objects;
  };

  /// An object, with the settings that a slicer gives it as a part of another.
  struct Source {
    const ModelPart* part = nullptr;
    pugi::xml_node object;
    SlicerPart settings;
  };

  [[nodiscard]] const ZipArchive::Entry* entry_at(std::string_view path) const {
    const ZipArchive::Entry* entry = context_.package.entry_named(path);
    return entry != nullptr ? entry : context_.package.entry_named(percent_decoded(path));
  }

  [[nodiscard]] const ZipArchive::Entry& root_entry() const {
    const ZipArchive::Entry* root = entry_at("3D/3dmodel.model");
    if (const ZipArchive::Entry* relations = entry_at("_rels/.rels")) {
      const XmlFile xml(context_.package.unpack(*relations), display_name(context_.package.path_of(*relations)));
      for_each_child(xml.root(), "Relationship", [&](pugi::xml_node relation) {
        const ZipArchive::Entry* target = entry_at(attribute_named(relation, "Target"));
        if (target != nullptr && attribute_named(relation, "Type").ends_with("/3dmodel")) root = target;
      });
    }
    if (root == nullptr) throw WrongFormat(context_.file, "it is an archive with no 3MF model in it");
    return *root;
  }

  const ModelPart& part_of(const ZipArchive::Entry& entry) {
    return model_parts_.try_emplace(&entry, entry, context_).first->second;
  }

  uint32_t number_of(const ModelPart& part, pugi::xml_node object, const SlicerPart& settings = {}) {
    const auto [known, is_new] =
        numbers_.try_emplace({object, settings.filament}, static_cast<uint32_t>(sources_.size()));
    if (is_new) sources_.push_back({&part, object, settings});
    return known->second;
  }

  /// `reference` is an item or a component.
  void add_copy(const ModelPart& within, pugi::xml_node reference, std::vector<PartCopy>& copies,
                const SlicerPart& settings = {}) {
    const std::string_view path = attribute_named(reference, "path");
    const ZipArchive::Entry* entry = path.empty() ? nullptr : entry_at(path);
    const ModelPart& part = entry != nullptr ? part_of(*entry) : within;
    const auto object = part.objects.find(index_in(attribute_named(reference, "objectid")));
    if (object == part.objects.end() || (entry == nullptr && !path.empty()))
      return context_.warnings.add(
          "object", context_.file, 0,
          "object " + in_quotes(attribute_named(reference, "objectid")) + " is missing, and is skipped");
    copies.push_back(
        {number_of(part, object->second, settings), transform_in(attribute_named(reference, "transform"))});
  }

  void add_components(const Source& source, const SlicerObject& settings, uint32_t filament,
                      std::vector<PartCopy>& copies) {
    std::map<uint32_t, size_t> uses;
    for_each_child(child_named(source.object, "components"), "component", [&](pugi::xml_node component) {
      const auto found = settings.components.find(index_in(attribute_named(component, "objectid")));
      SlicerPart own;
      if (found != settings.components.end())
        own = found->second[std::min(uses[found->first]++, found->second.size() - 1)];
      if (own.filament == 0) own.filament = filament;
      if (own.is_solid) add_copy(*source.part, component, copies, own);
    });
  }

  /// Returns false if the triangle is not painted.
  bool add_painted(pugi::xml_node triangle, uint32_t vertices, uint32_t filament, PlainMesh& mesh) {
    const std::string_view bambu = triangle.attribute("paint_color").value();
    const std::string_view code = bambu.empty() ? attribute_named(triangle, "mmu_segmentation") : bambu;
    if (code.empty()) return false;
    std::array<dvec3, 3> corners{};
    for (size_t k = 0; k < 3; ++k) {
      const uint32_t index = index_in(triangle.attribute(kCorners[k]).value());
      if (index >= vertices) return false;
      corners[k] = mesh.position_of(index);
    }
    const auto pieces = decode_paint(code, bambu.empty() ? PaintDialect::Prusa : PaintDialect::Bambu, corners);
    if (pieces.empty())
      context_.warnings.add("paint", context_.file, 0, "the paint of a triangle is damaged, and is ignored");
    for (const PaintedTriangle& piece : pieces) {
      mesh.material = project_.material_of(piece.filament > 0 ? piece.filament : filament);
      mesh.add_element(Corners{mesh.add_vertex(piece.corners[0]), mesh.add_vertex(piece.corners[1]),
                               mesh.add_vertex(piece.corners[2])});
    }
    return !pieces.empty();
  }

  GraphPart read_object(const Source& given) {
    const pugi::xml_node object = given.object;
    const SlicerObject& settings =
        project_.object(given.part == root_ ? index_in(attribute_named(object, "id")) : kNoIndex);
    const uint32_t filament = given.settings.filament > 0 ? given.settings.filament : settings.filament;
    GraphPart part{printable(attribute_named(object, "name"))};
    if (part.name.empty()) part.name = given.settings.name.empty() ? settings.name : given.settings.name;
    add_components(given, settings, filament, part.children);
    const pugi::xml_node source = child_named(object, "mesh");
    if (!child_named(source, "beamlattice").empty() || (source.empty() && child_named(object, "components").empty()))
      context_.warnings.add(
          "shape", context_.file, 0,
          "beam lattices, slices and other shapes that are not triangles are not supported, and are ignored");
    PlainMesh mesh(context_.file, context_.warnings);
    for_each_child(child_named(source, "vertices"), "vertex", [&](pugi::xml_node vertex) {
      const auto at = [&](const char* axis) { return number_in(trim(vertex.attribute(axis).value())); };
      mesh.add_vertex({at("x"), at("y"), at("z")});
    });
    part.vertices = mesh.vertex_count();
    const auto vertices = static_cast<uint32_t>(part.vertices);
    uint32_t number = 0;
    for_each_child(child_named(source, "triangles"), "triangle", [&](pugi::xml_node triangle) {
      context_.progress.throw_if_cancelled();
      const SlicerPart* volume = settings.volume_of(number++);
      if (volume != nullptr && !volume->is_solid) return;
      const uint32_t own = volume != nullptr && volume->filament > 0 ? volume->filament : filament;
      if (!add_painted(triangle, vertices, own, mesh))
        add_triangle(triangle, object, given.part->properties, vertices, project_.material_of(own), mesh);
    });
    part.set_mesh(std::move(mesh), context_.pool, context_.progress);
    return part;
  }

  const PackageContext& context_;
  SlicerProject project_;
  const ModelPart* root_ = nullptr;
  std::map<const ZipArchive::Entry*, ModelPart> model_parts_;
  /// The key is an object and its filament.
  std::map<std::pair<pugi::xml_node, uint32_t>, uint32_t> numbers_;
  std::vector<Source> sources_;
  std::vector<GraphPart> parts_;
};

}  // namespace

bool is_3mf(const FileStart& start) {
  // The name of the first entry follows a header of 30 bytes. An archive that holds a 3MF file has those names further
  // on.
  const std::string first = to_lower(start.bytes.substr(std::min<size_t>(30, start.bytes.size()), 24));
  return is_zip(start.bytes) &&
         (first.starts_with("3d/3dmodel.model") ||
          (first.starts_with("[content_types].xml") && start.bytes.find("3D/") != std::string::npos));
}

Asset read_3mf(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::string file = display_name(path);
  std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, file);
  if (const std::string start = first_bytes(*stream, 1024); !is_zip(start))
    throw WrongFormat(file, "it is not a 3MF package but " + describe_content(start).value_or("text"));
  progress.begin_stage("Reading", 1);
  const ZipArchive package(std::move(stream), path);
  Warnings warnings;
  AssetBuilder builder(path, warnings);
  Asset& asset = builder.asset;
  asset.up = kZUp;
  asset.materials = {{}, {.diffuse = vec3(1)}};
  const PackageContext context{package, file, builder, asset, warnings, pool, progress};
  PackageReader(context).read();
  return std::move(builder).finish();
}

}  // namespace durer
