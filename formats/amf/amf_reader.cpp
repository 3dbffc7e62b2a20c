#include "formats/amf/amf_reader.h"

#include "formats/mesh/asset_builder.h"
#include "formats/mesh/part_graph.h"
#include "formats/text/numbers.h"
#include "formats/text/sniff.h"
#include "formats/xml/xml.h"
#include "formats/zip/zip_archive.h"
#include "renderer/scene/scene.h"

namespace durer {
namespace {

double number_of_child(pugi::xml_node parent, const char* name, double fallback) {
  return parent.child(name).empty() ? fallback : number_in(parent.child(name).text().get());
}

std::string name_in_metadata(pugi::xml_node node) {
  return printable(
      node.find_child([](pugi::xml_node child) { return to_lower(child.attribute("type").value()) == "name"; })
          .text()
          .get());
}

/// Blends colours from the bottom up. The lowest that exists is opaque.
Rgba layered(std::initializer_list<std::optional<vec4>> layers) {
  std::optional<vec3> result;
  for (const std::optional<vec4>& layer : layers) {
    if (layer) result = glm::mix(vec3(*layer), result.value_or(vec3(*layer)), layer->w);
  }
  return pack_rgba(result.value_or(vec3(1)));
}

class AmfReader {
 public:
  AmfReader(AssetBuilder& builder, ThreadPool& pool, Progress& progress)
      : file_(builder.file()),
        builder_(builder),
        asset_(builder.asset),
        warnings_(builder.warnings()),
        pool_(pool),
        progress_(progress) {}

  void read(pugi::xml_node root) {
    asset_.units = symbol_of_unit(attribute_named(root, "unit"));
    for (const pugi::xml_node material : root.children("material")) {
      const std::optional<vec4> colour = colour_of(material);
      materials_[material.attribute("id").value()] = {static_cast<uint32_t>(asset_.materials.size()), colour};
      asset_.materials.push_back({.name = name_in_metadata(material)});
      if (colour) asset_.materials.back().diffuse = srgb_to_linear(vec3(unpack_rgba(layered({colour}))));
      ++asset_.statistics.materials;
    }
    std::map<std::string, uint32_t> numbers;
    for (const char* kind : {"object", "constellation"}) {
      for (const pugi::xml_node node : root.children(kind)) {
        numbers.try_emplace(node.attribute("id").value(), static_cast<uint32_t>(parts_.size()));
        parts_.push_back(read_object(node));
      }
    }
    // An object that no constellation contains is placed on its own.
    std::vector<bool> is_held(parts_.size());
    size_t index = parts_.size() - static_cast<size_t>(std::distance(root.children("constellation").begin(),
                                                                     root.children("constellation").end()));
    for (const pugi::xml_node constellation : root.children("constellation")) {
      for (const pugi::xml_node instance : constellation.children("instance")) {
        const auto found = numbers.find(instance.attribute("objectid").value());
        if (found == numbers.end()) {
          warnings_.add("object", file_, 0,
                        "object " + in_quotes(instance.attribute("objectid").value()) + " is missing, and is skipped");
          continue;
        }
        is_held[found->second] = true;
        parts_[index].children.push_back({found->second, placement_of(instance).matrix()});
      }
      ++index;
    }
    std::vector<PartCopy> roots;
    for (uint32_t part = 0; part < parts_.size(); ++part) {
      if (!is_held[part]) roots.push_back({part});
    }
    if (roots.empty() && !parts_.empty()) throw FileError(file_, "a constellation contains itself");
    place_parts(parts_, roots, builder_, pool_, progress_);
  }

 private:
  /// The standard's angles are in degrees. PrusaSlicer, which is recognised by the scale that it adds, writes radians.
  static Placement placement_of(pugi::xml_node instance) {
    const auto triple = [&](const std::string& name, double fallback) {
      return dvec3(number_of_child(instance, (name + 'x').c_str(), fallback),
                   number_of_child(instance, (name + 'y').c_str(), fallback),
                   number_of_child(instance, (name + 'z').c_str(), fallback));
    };
    return {triple("delta", 0), instance.child("scalex").empty() ? triple("r", 0) : glm::degrees(triple("r", 0)),
            triple("scale", 1) * triple("mirror", 1)};
  }

  /// Returns an element's sRGB colour, with its transparency in w.
  std::optional<vec4> colour_of(pugi::xml_node owner) {
    const pugi::xml_node colour = owner.child("color");
    if (colour.empty()) return std::nullopt;
    const dvec4 value(number_of_child(colour, "r", 0), number_of_child(colour, "g", 0), number_of_child(colour, "b", 0),
                      number_of_child(colour, "a", 0));
    if (!glm::any(glm::isnan(value))) return glm::clamp(value, 0.0, 1.0);
    warnings_.add("formula", file_, 0, "colour formulas are not supported, and are ignored");
    return std::nullopt;
  }

  /// Colours are layered: the material's, the object's, the volume's, the vertex's and then the triangle's.
  void read_volume(pugi::xml_node volume, const std::optional<vec4>& object_colour,
                   const std::vector<std::optional<vec4>>& vertex_colours, PlainMesh& mesh) {
    const auto material = materials_.find(volume.attribute("materialid").value());
    const std::optional<vec4> base = material != materials_.end() ? material->second.colour : std::nullopt;
    const std::optional<vec4> volume_colour = colour_of(volume);
    for (const pugi::xml_node triangle : volume.children("triangle")) {
      progress_.throw_if_cancelled();
      if (!triangle.child("texmap").empty() || !triangle.child("map").empty())
        warnings_.add("texture", file_, 0, "its textures are not supported, and are ignored");
      const std::optional<vec4> own = colour_of(triangle);
      mesh.material = material != materials_.end() ? material->second.index : 0;
      Corners corners{index_in(triangle.child("v1").text().get()), index_in(triangle.child("v2").text().get()),
                      index_in(triangle.child("v3").text().get())};
      for (uint32_t& corner : corners) {
        if (corner >= vertex_colours.size()) corner = kNoIndex;
        if (corner == kNoIndex || !(object_colour || volume_colour || vertex_colours[corner] || own)) continue;
        const Rgba colour = layered({base, object_colour, volume_colour, vertex_colours[corner], own});
        corner = mesh.copy_vertex(corner);
        mesh.set_colour(colour);
        mesh.material = 1;
      }
      mesh.add_element(corners);
    }
  }

  GraphPart read_object(pugi::xml_node object) {
    GraphPart part{name_in_metadata(object)};
    const pugi::xml_node source = object.child("mesh");
    PlainMesh mesh(file_, warnings_);
    std::vector<std::optional<vec4>> colours;
    for (const pugi::xml_node vertex : source.child("vertices").children("vertex")) {
      const auto at = [&](const char* axis) {
        return number_of_child(vertex.child("coordinates"), axis, std::nan(""));
      };
      mesh.add_vertex({at("x"), at("y"), at("z")});
      colours.push_back(colour_of(vertex));
    }
    if (!source.child("vertices").child("edge").empty())
      warnings_.add("curved", file_, 0, "its curved triangles are drawn flat");
    part.vertices = mesh.vertex_count();
    const std::optional<vec4> colour = colour_of(object);
    for (const pugi::xml_node volume : source.children("volume")) read_volume(volume, colour, colours, mesh);
    part.set_mesh(std::move(mesh), pool_, progress_);
    return part;
  }

  const std::string& file_;
  AssetBuilder& builder_;
  Asset& asset_;
  Warnings& warnings_;
  ThreadPool& pool_;
  Progress& progress_;
  struct KnownMaterial {
    uint32_t index = 0;
    std::optional<vec4> colour;
  };
  std::map<std::string, KnownMaterial> materials_;
  std::vector<GraphPart> parts_;
};

std::string amf_text(const std::filesystem::path& path, FileSource& files) {
  std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, display_name(path));
  const std::string start = first_bytes(*stream, 1024);
  const std::string content = describe_content(start).value_or("text");
  if (content.find("XML") != std::string::npos) return all_bytes(*stream);
  if (!is_zip(start)) throw WrongFormat(display_name(path), "it is not an AMF model but " + content);
  const ZipArchive archive(std::move(stream), path);
  for (const ZipArchive::Entry& entry : archive.entries()) {
    if (archive.entries().size() == 1 || to_lower(entry.name).ends_with(".amf")) return archive.unpack(entry);
  }
  throw WrongFormat(display_name(path), "it is an archive with no AMF model in it");
}

}  // namespace

bool is_amf(const FileStart& start) {
  return start.text.starts_with('<') && start.text.substr(0, 1024).find("<amf") != std::string::npos;
}

Asset read_amf(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::string file = display_name(path);
  progress.begin_stage("Reading", 1);
  const XmlFile xml(amf_text(path, files), file);
  if (local_name(xml.root().name()) != "amf") throw WrongFormat(file, "it is not an AMF model but other XML");
  Warnings warnings;
  AssetBuilder builder(path, warnings);
  Asset& asset = builder.asset;
  asset.up = kZUp;
  asset.materials = {{}, {.diffuse = vec3(1)}};
  AmfReader(builder, pool, progress).read(xml.root());
  return std::move(builder).finish();
}

}  // namespace durer
