#include "formats/dxf/dxf_reader.h"

#include <glm/gtc/matrix_transform.hpp>
#include <set>

#include "formats/dxf/dxf_colours.h"
#include "formats/dxf/dxf_entities.h"
#include "formats/files/limits.h"
#include "formats/files/names.h"
#include "formats/mesh/part_graph.h"
#include "formats/text/sniff.h"
#include "formats/text/text_reader.h"

namespace durer {
namespace {

/// Colour 7 is black or white, whichever contrasts with the background, so it becomes the default material.
constexpr Rgba kForeground = pack_rgba(204, 204, 204);

/// Returns the colour that a layer or an entity states. `index` is its code 62.
Rgba stated_colour(const DxfRecord& record, int index) {
  const auto rgb = static_cast<uint32_t>(record.integer(420, -1));
  if (rgb != UINT32_MAX) return pack_rgba(rgb >> 16 & 255, rgb >> 8 & 255, rgb & 255);
  return index == 7 || index < 1 || index > 255 ? kForeground : aci_colour(index);
}

/// The sections of a drawing that affect its image.
struct Drawing {
  struct Layer {
    Rgba colour = kForeground;
    bool is_shown = true;
  };
  struct Block {
    std::string name;
    dvec3 base{0};
    std::vector<DxfRecord> entities;
  };

  void add(DxfRecord&& record) {
    const std::string& type = record.type;
    if (type == "$INSUNITS") units = record.integer(70);
    if (type == "LAYER") {
      // A layer that is off has a negative colour, and the first flag means frozen.
      const int index = record.integer(62, 7);
      layers[to_lower(record.name)] = {stated_colour(record, index < 0 ? -std::max(index, -255) : index),
                                       index >= 0 && !record.has_flag(1)};
    } else if (type == "SECTION" || type == "ENDSEC" || type == "ENDBLK") {
      open = type == "SECTION" && record.name == "ENTITIES" ? &entities : nullptr;
    } else if (type == "BLOCK") {
      open = &(blocks[to_lower(record.name)] = {record.name, record.point(10)}).entities;
    } else if (open != nullptr && type == "VERTEX" && !open->empty()) {
      open->back().vertices.push_back(std::move(record));
    } else if (open != nullptr && type != "SEQEND" && type != "ATTDEF" && type != "VIEWPORT") {
      open->push_back(std::move(record));
    }
  }

  /// Names are case-insensitive, so these keys are in lower case.
  std::map<std::string, Layer> layers;
  std::map<std::string, Block> blocks;
  std::vector<DxfRecord> entities;
  int units = 0;
  std::vector<DxfRecord>* open = nullptr;
};

std::string symbol_of_dxf_unit(int code) {
  const std::map<int, const char*> symbols{{1, "in"}, {2, "ft"},  {4, "mm"},         {5, "cm"},  {6, "m"},
                                           {7, "km"}, {10, "yd"}, {13, "\xC2\xB5m"}, {14, "dm"}, {21, "ft"}};
  return symbols.count(code) > 0 ? symbols.at(code) : "";
}

class DxfParts {
 public:
  DxfParts(const Drawing& drawing, AssetBuilder& builder, ThreadPool& pool, const Progress& progress)
      : drawing_(drawing), builder_(builder), pool_(pool), progress_(progress) {}

  std::vector<PartCopy> add_layers() {
    std::map<std::string, std::vector<const DxfRecord*>> by_layer;
    size_t on_paper = 0;
    for (const DxfRecord& entity : drawing_.entities) on_paper += entity.integer(67) == 1 ? 1 : 0;
    const bool skips_paper = on_paper > 0 && on_paper < drawing_.entities.size();
    if (skips_paper) warn("paper", 0, "its paper space layouts are not drawn");
    for (const DxfRecord& entity : drawing_.entities) {
      if (!skips_paper || entity.integer(67) != 1) by_layer[entity.layer].push_back(&entity);
    }
    std::vector<PartCopy> roots;
    roots.reserve(by_layer.size());
    for (const auto& [name, entities] : by_layer)
      roots.push_back({add_part(name, entities, std::nullopt, 0), kZUpToYUp});
    return roots;
  }

  std::vector<GraphPart> parts;

 private:
  /// What the entities of a block take from its INSERT: the colour for BYBLOCK, and the layer's colour for layer 0.
  using Inherited = std::pair<Rgba, Rgba>;

  void warn(std::string_view kind, uint64_t line, const std::string& text, size_t listed = 1) const {
    builder_.warnings().add(kind, builder_.file(), line, text, listed);
  }

  [[nodiscard]] Drawing::Layer layer_of(const DxfRecord& entity, const std::optional<Inherited>& outer) const {
    if (outer && (entity.layer == "0" || entity.layer.empty())) return {outer->second};
    const auto found = drawing_.layers.find(to_lower(entity.layer));
    return found != drawing_.layers.end() ? found->second : Drawing::Layer{};
  }

  [[nodiscard]] Rgba colour_of(const DxfRecord& entity, const std::optional<Inherited>& outer) const {
    constexpr int kByBlock = 0;
    constexpr int kByLayer = 256;
    constexpr int32_t kHasAlpha = 0x02000000;
    const int index = entity.integer(62, kByLayer);
    const bool has_rgb = entity.integer(420, -1) != -1;
    const Rgba colour = !has_rgb && index == kByLayer            ? layer_of(entity, outer).colour
                        : !has_rgb && index == kByBlock && outer ? outer->first
                                                                 : stated_colour(entity, index);
    const int32_t alpha = entity.integer(440);
    return (alpha & kHasAlpha) != 0 ? (colour & 0x00FFFFFF) | static_cast<uint32_t>(alpha) << 24 : colour;
  }

  uint32_t material_of(Rgba colour) {
    std::vector<Material>& materials = builder_.asset.materials;
    const auto [known, is_new] = materials_.try_emplace(colour, static_cast<uint32_t>(materials.size()));
    if (is_new)
      materials.push_back({.diffuse = srgb_to_linear(vec3(unpack_rgba(colour))), .opacity = unpack_rgba(colour).a});
    return known->second;
  }

  uint32_t add_part(const std::string& name, const std::vector<const DxfRecord*>& entities,
                    const std::optional<Inherited>& outer, int depth) {
    GraphPart part{printable(likeliest_reading(name))};
    PlainMesh mesh(builder_.file(), builder_.warnings());
    const std::function<uint32_t(const DxfRecord&)> material = [&](const DxfRecord& record) {
      return material_of(colour_of(record, outer));
    };
    for (const DxfRecord* entity : entities) {
      progress_.throw_if_cancelled();
      if (!layer_of(*entity, outer).is_shown || entity->integer(60) == 1) {
        warn("hidden", entity->line, "an entity is invisible, or its layer is off or frozen, so it is not drawn");
      } else if (entity->type == "INSERT" || entity->type == "DIMENSION") {
        add_insert(*entity, {colour_of(*entity, outer), layer_of(*entity, outer).colour}, part, depth);
      } else {
        mesh.material = material(*entity);
        if (!add_dxf_entity(*entity, material, mesh)) warn_of_type(*entity);
        if (entity->type == "MESH" && entity->integer(91) > 0)
          warn("smooth", entity->line, "a MESH is drawn without its subdivision");
      }
    }
    part.vertices = mesh.vertex_count();
    // A block is built once for each colour that it inherits, which could otherwise multiply without bound.
    if ((vertices_ += part.vertices + entities.size()) > kMaxPrimitives)
      throw FileError(builder_.file(),
                      "its blocks have more vertices than the limit of " + with_thousands(kMaxPrimitives));
    part.set_mesh(std::move(mesh), pool_, progress_);
    parts.push_back(std::move(part));
    return static_cast<uint32_t>(parts.size() - 1);
  }

  void warn_of_type(const DxfRecord& entity) {
    if (!skipped_types_.insert(entity.type).second) return;
    const bool is_acis = entity.type == "3DSOLID" || entity.type == "BODY" || entity.type == "REGION" ||
                         entity.type.ends_with("SURFACE");
    warn("type", entity.line,
         in_quotes(entity.type) +
             (is_acis ? " entities are in the closed ACIS format, and are not drawn; export them as STEP or STL"
                      : " entities are not supported, and are not drawn"),
         kFilesListed);
  }

  std::optional<uint32_t> part_of(const Drawing::Block& block, const Inherited& inherited, int depth) {
    if (const auto known = block_parts_.find({&block, inherited}); known != block_parts_.end()) return known->second;
    if (depth >= kDeepestParts || !open_blocks_.insert(&block).second) return std::nullopt;
    std::vector<const DxfRecord*> entities;
    entities.reserve(block.entities.size());
    for (const DxfRecord& entity : block.entities) entities.push_back(&entity);
    const uint32_t index = add_part(block.name, entities, inherited, depth + 1);
    open_blocks_.erase(&block);
    return block_parts_[{&block, inherited}] = index;
  }

  void add_insert(const DxfRecord& insert, const Inherited& inherited, GraphPart& parent, int depth) {
    const auto found = drawing_.blocks.find(to_lower(insert.name));
    const std::optional<uint32_t> part =
        found != drawing_.blocks.end() ? part_of(found->second, inherited, depth) : std::nullopt;
    if (!part || found->second.entities.empty())
      return warn(
          "block", insert.line,
          "the block " + in_quotes(insert.name) + " is missing, is in another file or contains itself, and is skipped");
    // The block of a dimension is already in place.
    if (insert.type == "DIMENSION") return parent.children.push_back({*part});
    const dmat4 place = glm::rotate(glm::translate(dxf_object_to_world(insert), insert.point(10)),
                                    glm::radians(insert.number(50)), dvec3(0, 0, 1));
    const dmat4 shape =
        glm::translate(glm::scale(dmat4(1), dvec3(insert.number(41, 1), insert.number(42, 1), insert.number(43, 1))),
                       -found->second.base);
    const ivec2 counts = glm::max(ivec2(insert.integer(70), insert.integer(71)), 1);
    if ((copies_ += static_cast<uint64_t>(int64_t{counts.x} * counts.y)) > kMaxPartCopies)
      throw FileError(builder_.file(), insert.line,
                      "it has more copies of blocks than the limit of " + with_thousands(kMaxPartCopies));
    for (int row = 0; row < counts.y; ++row) {
      for (int column = 0; column < counts.x; ++column)
        parent.children.push_back(
            {*part, glm::translate(place, dvec3(column * insert.number(44), row * insert.number(45), 0)) * shape});
    }
  }

  const Drawing& drawing_;
  AssetBuilder& builder_;
  ThreadPool& pool_;
  const Progress& progress_;
  std::map<Rgba, uint32_t> materials_;
  std::map<std::pair<const Drawing::Block*, Inherited>, uint32_t> block_parts_;
  std::set<const Drawing::Block*> open_blocks_;
  std::set<std::string> skipped_types_;
  uint64_t vertices_ = 0;
  uint64_t copies_ = 0;
};

}  // namespace

bool is_dxf(const FileStart& start) {
  if (start.bytes.starts_with(kBinaryDxfSignature)) return true;
  Lines lines(start.text, [](std::string_view /*word*/) { return true; });
  std::string_view line;
  // Comments have the code 999.
  while (lines.next(line) && trim(line) == "999") lines.next(line);
  return trim(line) == "0" && lines.next(line) && trim(line) == "SECTION";
}

Asset read_dxf(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, file);
  const FileStart start(*stream);
  if (const auto content = describe_content(start.bytes.substr(0, 1024)); content && !is_dxf(start))
    throw WrongFormat(file, "it is not a DXF drawing but " + *content);
  progress.begin_stage("Reading", 0.7F);
  Warnings warnings;
  Drawing drawing;
  if (!read_dxf_records(*stream, file, progress, [&](DxfRecord&& record) { drawing.add(std::move(record)); }) &&
      drawing.open != nullptr)
    warnings.add("cut", file, 0, "it is cut short");
  progress.begin_stage("Placing blocks", 1);
  AssetBuilder builder(path, warnings);
  builder.asset.units = symbol_of_dxf_unit(drawing.units);
  DxfParts parts(drawing, builder, pool, progress);
  const std::vector<PartCopy> roots = parts.add_layers();
  place_parts(parts.parts, roots, builder, pool, progress);
  builder.asset.statistics.materials = builder.asset.materials.size();
  return std::move(builder).finish();
}

}  // namespace durer
