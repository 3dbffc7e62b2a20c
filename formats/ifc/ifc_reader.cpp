#include "formats/ifc/ifc_reader.h"

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>

#include "formats/ifc/ifc_shapes.h"
#include "formats/mesh/part_graph.h"
#include "formats/text/sniff.h"
#include "formats/text/text_reader.h"

namespace durer {
namespace {

/// The positions of IfcProduct's attributes.
enum ProductAttribute : uint8_t { kName = 2, kPlacement = 5, kRepresentation = 6 };

/// These products are volumes of air or drawing aids, which viewers of IFC do not show.
bool is_immaterial(std::string_view type) {
  return type.starts_with("IFCOPENING") || type == "IFCSPACE" || type == "IFCSPATIALZONE" ||
         type == "IFCVOIDINGFEATURE" || type == "IFCVIRTUALELEMENT" || type == "IFCANNOTATION" || type == "IFCGRID" ||
         type.starts_with("IFCALIGNMENT") || type.starts_with("IFCSTRUCTURAL") || type == "IFCEXTERNALSPATIALELEMENT";
}

class IfcProducts {
 public:
  IfcProducts(const StepFile& step, AssetBuilder& builder, ThreadPool& pool)
      : step_(step),
        builder_(builder),
        pool_(pool),
        model_(step, builder.file(), builder.warnings()),
        styles_(model_, builder.asset.materials),
        shapes_(model_, styles_) {
    for (const StepFile::Entry& entry : step.entries()) {
      if (entry.type.starts_with("IFCREL")) read_relation(entry);
    }
  }

  void place(Progress& progress) {
    const std::vector<StepFile::Entry>& entries = step_.entries();
    for (size_t i = 0; i < entries.size(); ++i) {
      const auto& [id, type, source] = entries[i];
      // A product's first attribute is its GUID, so other instances need not be parsed.
      if (source.substr(0, 8).find_first_of("'$") == std::string_view::npos || type.starts_with("IFCREL") ||
          type.starts_with("IFCPROPERTY") || type.starts_with("IFCQUANTITY") || is_immaterial(type))
        continue;
      progress.report(static_cast<double>(i) / static_cast<double>(entries.size()));
      const StepInstance product = step_.at(id);
      if (step_.type_of(product[kRepresentation]) == "IFCPRODUCTDEFINITIONSHAPE") add_product(product, progress);
    }
    const dmat4 to_metres = glm::scale(kZUpToYUp, dvec3(model_.metres_per_unit));
    std::vector<PartCopy> roots;
    for (uint32_t part = 0; part < parts_.size(); ++part) {
      const auto& [parent, to_world] = places_[part];
      if (parent == kNoIndex) roots.push_back({part, to_metres * to_world});
      if (parent != kNoIndex)
        parts_[parent].children.push_back({part, glm::inverse(places_[parent].to_world) * to_world});
    }
    place_parts(parts_, roots, builder_, pool_, progress);
  }

 private:
  struct Place {
    uint32_t parent = kNoIndex;
    dmat4 to_world{1};
  };

  void read_relation(const StepFile::Entry& entry) {
    const bool is_containment = entry.type == "IFCRELCONTAINEDINSPATIALSTRUCTURE";
    if (!is_containment && entry.type != "IFCRELAGGREGATES" && entry.type != "IFCRELVOIDSELEMENT") return;
    const StepInstance relation = step_.at(entry.id);
    if (entry.type == "IFCRELVOIDSELEMENT") openings_.emplace(relation[4].id(), relation[5].id());
    for (const StepValue& child : relation[is_containment ? 4 : 5].items)
      parents_.try_emplace(child.id(), relation[is_containment ? 5 : 4].id());
  }

  /// Returns the part of a product or a container, after adding those of its ancestors.
  uint32_t part_of(uint64_t id, int depth) {
    constexpr int kDeepestContainer = 32;
    if (const auto known = numbers_.find(id); known != numbers_.end()) return known->second;
    const auto parent = parents_.find(id);
    const uint32_t above =
        parent != parents_.end() && depth < kDeepestContainer ? part_of(parent->second, depth + 1) : kNoIndex;
    const auto [known, is_new] = numbers_.try_emplace(id, static_cast<uint32_t>(parts_.size()));
    if (!is_new) return known->second;
    const StepInstance source = step_.at(id);
    parts_.push_back({source[kName].text.empty() ? printable(source.type) : source[kName].decoded()});
    places_.push_back({above});
    return known->second;
  }

  /// Returns the representations that show a product in three dimensions.
  [[nodiscard]] std::vector<StepValue> bodies_of(const StepInstance& product) const {
    const StepInstance shape = step_[product[kRepresentation]];
    for (const std::string_view wanted : {"body", "body-fallback", "facetation", "mesh", "surface", "reference", ""}) {
      std::vector<StepValue> bodies;
      for (const StepValue& reference : shape[2].items) {
        if (to_lower(step_[reference][1].text) == wanted) bodies.push_back(reference);
      }
      if (!bodies.empty()) return bodies;
    }
    return {};
  }

  /// Returns the openings of a product and of the element that it is a part of, in its own coordinates.
  std::vector<Facets> openings_of(uint64_t id, const dmat4& to_world) {
    std::vector<Facets> cutters;
    for (const uint64_t owner : {id, parents_.count(id) > 0 ? parents_[id] : 0}) {
      for (auto [link, end] = openings_.equal_range(owner); link != end && owner != 0; ++link) {
        const StepInstance opening = step_.at(link->second);
        const dmat4 to_product = glm::inverse(to_world) * model_.placement(opening[kPlacement]);
        for (const StepValue& body : bodies_of(opening)) {
          // A reference shape describes an opening that the element's own body already has.
          if (to_lower(step_[body][1].text) == "reference") continue;
          for (Facets& solid : shapes_.solids_of(body)) cutters.push_back(transformed(std::move(solid), to_product));
        }
      }
    }
    return cutters;
  }

  GraphPart mesh_of(const std::vector<StepValue>& bodies, const std::vector<Facets>& openings, uint32_t material,
                    const Progress& progress) {
    PlainMesh mesh(builder_.file(), builder_.warnings());
    std::map<std::array<double, 3>, uint32_t> vertices;
    const auto vertex_at = [&](const dvec3& point) {
      if (glm::any(glm::isnan(point))) return mesh.add_vertex(point);
      const auto [known, is_new] = vertices.try_emplace({point.x, point.y, point.z});
      return is_new ? known->second = mesh.add_vertex(point) : known->second;
    };
    for (const StepValue& body : bodies) {
      for (Facets& solid : shapes_.solids_of(body)) {
        for (const auto& [corners, own] : shapes_.difference(std::move(solid), openings)) {
          mesh.material = own != kNoIndex ? own : material != kNoIndex ? material : 0;
          mesh.add_element(Corners{vertex_at(corners[0]), vertex_at(corners[1]), vertex_at(corners[2])});
        }
      }
    }
    GraphPart part{.vertices = mesh.vertex_count()};
    part.set_mesh(std::move(mesh), pool_, progress);
    return part;
  }

  void add_product(const StepInstance& product, const Progress& progress) {
    const std::vector<StepValue> bodies = bodies_of(product);
    if (bodies.empty())
      return builder_.warnings().add(
          "body", builder_.file(), 0,
          "the element " + in_quotes(product[kName].decoded()) + " has no 3D body, and is not drawn");
    dmat4 to_world = model_.placement(product[kPlacement]);
    const std::vector<Facets> openings = openings_of(product.id, to_world);
    const StepInstance body = step_[bodies.front()];
    uint32_t material = styles_.of_product(product.id);
    GraphPart own;
    // Products that only place the shape of their type, as doors and furniture do, share its mesh.
    if (openings.empty() && bodies.size() == 1 && body[3].items.size() == 1 &&
        step_.type_of(body[3][0]) == "IFCMAPPEDITEM") {
      const StepInstance item = step_[body[3][0]];
      if (const uint32_t styled = styles_.of_item(item.id); styled != kNoIndex) material = styled;
      const auto [shared, is_new] = shared_.try_emplace({item[0].id(), material});
      if (is_new) shared->second = mesh_of({step_[item[0]][1]}, {}, material, progress);
      own = shared->second;
      to_world *= shapes_.mapping_of(item);
    } else {
      own = mesh_of(bodies, openings, material, progress);
    }
    if (!own.mesh) return;
    const uint32_t part = part_of(product.id, 0);
    parts_[part].mesh = own.mesh;
    parts_[part].vertices = own.vertices;
    places_[part].to_world = to_world;
  }

  const StepFile& step_;
  AssetBuilder& builder_;
  ThreadPool& pool_;
  IfcModel model_;
  IfcStyles styles_;
  IfcShapes shapes_;
  std::unordered_map<uint64_t, uint64_t> parents_;
  std::multimap<uint64_t, uint64_t> openings_;
  std::unordered_map<uint64_t, uint32_t> numbers_;
  std::vector<GraphPart> parts_;
  std::vector<Place> places_;
  /// The key is a representation map and the material of its unstyled facets.
  std::map<std::pair<uint64_t, uint32_t>, GraphPart> shared_;
};

}  // namespace

bool is_ifc(const FileStart& start) {
  const std::string text = to_lower(start.text);
  const size_t quote = text.find('\'', text.find("file_schema"));
  return text.starts_with("iso-10303-21") && quote != std::string::npos && text.compare(quote, 4, "'ifc") == 0;
}

Asset read_ifc(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, file);
  if (const FileStart start(*stream); start.text.find("ISO-10303-21") == std::string::npos)
    throw WrongFormat(file, "it is not an IFC model in its usual encoding but " +
                                describe_content(start.bytes.substr(0, 1024)).value_or("other text"));
  progress.begin_stage("Reading", 0.3F);
  const StepFile step(as_utf8(all_bytes(*stream)), file, progress);
  Warnings warnings;
  if (step.is_cut_short) warnings.add("cut", file, 0, "it is cut short");
  progress.begin_stage("Building shapes", 1);
  AssetBuilder builder(path, warnings);
  builder.asset.units = "m";
  builder.asset.materials.resize(1);
  IfcProducts(step, builder, pool).place(progress);
  builder.asset.statistics.materials = builder.asset.materials.size() - 1;
  return std::move(builder).finish();
}

}  // namespace durer
