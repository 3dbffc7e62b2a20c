#include "formats/obj/obj_mesh.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <unordered_map>

#include "formats/files/limits.h"
#include "formats/obj/obj_colours.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/mesh/triangulate.h"

namespace durer {
namespace {

/// The totals of all chunks before a given one, or of the whole file.
struct Counts {
  uint64_t lines = 0;
  uint64_t positions = 0;
  uint64_t uvs = 0;
  uint64_t normals = 0;
};

/// The values that joining computes for one chunk.
struct Piece {
  Counts before;
  uint32_t first_material = 0;
  uint32_t first_object = 0;
  uint32_t first_group = kSmoothByAngle;
  std::vector<ObjSetting<uint32_t>> materials;
  std::vector<ObjSetting<uint32_t>> objects;
  std::vector<bool> skipped;
  uint64_t first_primitive = 0;
  uint64_t primitive_count = 0;
  bool has_polygons = false;
  DBox bounds;
  std::vector<Mesh::Run> runs;
};

enum class VertexState : uint8_t { Unused, Used, Unreadable };

/// Follows a list of settings while walking the elements.
class Current {
 public:
  Current(uint32_t first, std::span<const ObjSetting<uint32_t>> changes) : value_(first), changes_(changes) {}

  uint32_t at(size_t element) {
    for (; !changes_.empty() && changes_.front().first_element <= element; changes_ = changes_.subspan(1))
      value_ = changes_.front().value;
    return value_;
  }

 private:
  uint32_t value_;
  std::span<const ObjSetting<uint32_t>> changes_;
};

size_t primitives_in(const ObjElement& element) {
  const auto primitive = static_cast<Primitive>(element.primitive);
  return element.corner_count - (primitive == Primitive::Triangle ? 2 : primitive == Primitive::Line ? 1 : 0);
}

class Joiner {
 public:
  Joiner(std::vector<ObjChunk> chunks, const std::string& file, Warnings& warnings, ThreadPool& pool,
         Progress& progress)
      : chunks_(std::move(chunks)),
        pieces_(chunks_.size()),
        file_(file),
        warnings_(warnings),
        pool_(pool),
        progress_(progress) {}

  ObjMesh run() && {
    count_and_name();
    name_objects();
    states_ = std::vector<std::atomic<VertexState>>(total_.positions);
    for_each_chunk([this](ObjChunk& chunk, Piece& piece) { mark_unreadable(chunk, piece); });
    if (is_point_cloud_)
      for_each_chunk([this](ObjChunk& chunk, Piece& piece) { list_vertices_as_points(chunk, piece); });
    first_index_ = counts_from_zero() ? 0 : 1;
    for_each_chunk([this](ObjChunk& chunk, Piece& piece) { resolve_elements(chunk, piece); });
    for (size_t i = 0; i < chunks_.size(); ++i) warnings_.merge(chunks_[i].warnings, pieces_[i].before.lines);
    if (first_index_ == 0)
      warnings_.add("zero", file_, 0, "its faces count vertices from 0 and not from 1, and are read that way");
    progress_.report(0.3);

    allocate_primitives();
    join_vertices();
    progress_.report(0.5);
    for_each_chunk([this](ObjChunk& chunk, Piece& piece) {
      emit_primitives(chunk, piece);
      chunk = {};
    });
    for (const Piece& piece : pieces_)
      result_.mesh.runs.insert(result_.mesh.runs.end(), piece.runs.begin(), piece.runs.end());
    return std::move(result_);
  }

 private:
  template <class Task>
  void for_each_chunk(const Task& task) {
    pool_.for_each(chunks_.size(), [&](size_t i, int /*worker*/) {
      progress_.throw_if_cancelled();
      task(chunks_[i], pieces_[i]);
    });
  }

  template <class Test>
  [[nodiscard]] bool any_chunk(const Test& test) const {
    return std::any_of(chunks_.begin(), chunks_.end(), test);
  }

  void count_and_name() {
    result_.materials.emplace_back();
    std::unordered_map<std::string, uint32_t> numbers{{"", 0}};
    uint32_t material = 0;
    uint32_t group = kSmoothByAngle;
    for (size_t i = 0; i < chunks_.size(); ++i) {
      const ObjChunk& chunk = chunks_[i];
      Piece& piece = pieces_[i];
      piece.before = total_;
      piece.first_material = material;
      piece.first_group = group;
      for (const auto& use : chunk.materials) {
        const auto [known, is_new] = numbers.try_emplace(use.value, static_cast<uint32_t>(numbers.size()));
        if (is_new) result_.materials.push_back({use.value, total_.lines + use.line});
        piece.materials.push_back({use.first_element, use.line, material = known->second});
      }
      for (const auto& library : chunk.libraries)
        result_.libraries.push_back({library.value, total_.lines + library.line});
      if (!chunk.smoothing_groups.empty()) group = chunk.smoothing_groups.back().value;
      total_ = {total_.lines + chunk.line_count, total_.positions + chunk.positions.size(),
                total_.uvs + chunk.uvs.size(), total_.normals + chunk.normals.size()};
    }
    if (std::max({total_.positions, total_.uvs, total_.normals}) > kMaxVertices) {
      throw FileError(file_, "it has more vertices than the limit of " + with_thousands(kMaxVertices));
    }
    is_point_cloud_ = !any_chunk([](const ObjChunk& chunk) { return chunk.element_statements > 0; });
  }

  void name_objects() {
    std::unordered_map<std::string, uint32_t> numbers{{"", 0}};
    uint32_t object = 0;
    for (size_t i = 0; i < chunks_.size(); ++i) {
      pieces_[i].first_object = object;
      for (const auto& use : chunks_[i].objects) {
        const auto [known, is_new] = numbers.try_emplace(use.value, static_cast<uint32_t>(numbers.size()));
        if (is_new) result_.objects.push_back(use.value);
        pieces_[i].objects.push_back({use.first_element, use.line, object = known->second});
      }
    }
  }

  void mark_unreadable(const ObjChunk& chunk, const Piece& piece) {
    for (size_t i = 0; i < chunk.positions.size(); ++i) {
      if (std::isnan(chunk.positions[i].x)) states_[piece.before.positions + i] = VertexState::Unreadable;
    }
  }

  void list_vertices_as_points(ObjChunk& chunk, const Piece& piece) const {
    for (size_t i = 0; i < chunk.positions.size(); ++i) {
      if (!std::isnan(chunk.positions[i].x))
        chunk.position_references.push_back(static_cast<int32_t>(piece.before.positions + i + 1));
    }
    if (total_.normals == total_.positions) chunk.normal_references = chunk.position_references;
    const auto count = static_cast<uint32_t>(chunk.position_references.size());
    chunk.elements.push_back({0, count & 0x3FFFFFFF, static_cast<uint32_t>(Primitive::Point) & 3});
  }

  /// Scripts often write zero-based indices. That is detected when index 0 is used and the last one-based index is not.
  [[nodiscard]] bool counts_from_zero() const {
    bool uses_zero = false;
    int64_t lowest = 0;
    int64_t highest = 0;
    for (const ObjChunk& chunk : chunks_) {
      for (const ObjReference reference : chunk.position_references) {
        uses_zero |= reference == 0;
        lowest = std::min<int64_t>(lowest, reference);
        highest = std::max<int64_t>(highest, reference);
      }
    }
    return uses_zero && lowest == 0 && highest + 1 == static_cast<int64_t>(total_.positions);
  }

  /// Replaces a reference with its index, or with -1 if there is no such entry. Returns whether there is.
  [[nodiscard]] bool resolve(ObjReference& reference, uint64_t before, uint64_t total) const {
    const int64_t index =
        reference >= 0 ? reference - first_index_ : int64_t{reference} + kRelativeBias + static_cast<int64_t>(before);
    reference = index >= 0 && index < static_cast<int64_t>(total) ? static_cast<int32_t>(index) : -1;
    return reference >= 0;
  }

  bool resolve_positions(ObjChunk& chunk, const Piece& piece, const ObjElement& element,
                         std::span<ObjReference> references) const {
    for (ObjReference& reference : references) {
      const ObjReference written = reference;
      if (!resolve(reference, piece.before.positions, total_.positions)) {
        if (chunk.warnings.count_repeat("index")) return false;
        const std::string which = written < 0 ? "a vertex before the first" : "vertex " + with_thousands(written);
        chunk.warnings.add(
            "index", file_, element.line,
            "this line is skipped: it uses " + which + ", and the file has " + with_thousands(total_.positions));
        return false;
      }
      if (states_[reference].load(std::memory_order_relaxed) == VertexState::Unreadable) return false;
    }
    return true;
  }

  void resolve_optional(ObjChunk& chunk, const ObjElement& element, std::span<ObjReference> references, uint64_t before,
                        uint64_t total, const char* what) const {
    for (ObjReference& reference : references) {
      const bool is_given = reference != 0;
      if (resolve(reference, before, total) || !is_given || chunk.warnings.count_repeat(what)) continue;
      chunk.warnings.add(
          what, file_, element.line,
          std::string("this line uses a ") + what + " that the file does not have, and is drawn without it");
    }
  }

  void resolve_elements(ObjChunk& chunk, Piece& piece) {
    piece.skipped.resize(chunk.elements.size());
    size_t first = 0;
    for (size_t i = 0; i < chunk.elements.size(); first += chunk.elements[i++].corner_count) {
      const ObjElement& element = chunk.elements[i];
      const auto own = [&](Buffer<ObjReference>& all) {
        return all.empty() ? std::span<ObjReference>() : std::span(all).subspan(first, element.corner_count);
      };
      if (!resolve_positions(chunk, piece, element, own(chunk.position_references))) {
        piece.skipped[i] = true;
        continue;
      }
      for (const ObjReference index : own(chunk.position_references))
        states_[index].store(VertexState::Used, std::memory_order_relaxed);
      resolve_optional(chunk, element, own(chunk.uv_references), piece.before.uvs, total_.uvs, "texture coordinate");
      resolve_optional(chunk, element, own(chunk.normal_references), piece.before.normals, total_.normals,
                       "vertex normal");
      piece.primitive_count += primitives_in(element);
      piece.has_polygons |= element.corner_count > 3;
    }
  }

  [[noreturn]] void refuse_as_empty() const {
    if (any_chunk([](const ObjChunk& chunk) { return chunk.defines_materials; }) && total_.positions == 0) {
      throw FileError(file_, "it is an MTL material library with no geometry; open the OBJ file that goes with it");
    }
    const std::string summary =
        total_.positions == 0 ? "it has no geometry (no vertices)" : "nothing in it can be drawn";
    if (warnings_.entries().empty()) throw FileError(file_, summary);
    const Warnings::Entry& first = warnings_.entries().front();
    throw FileError(file_, first.line,
                    summary + (first.kind == "unknown" ? ", and is not an OBJ file; " : "; ") + first.text);
  }

  void allocate_primitives() {
    uint64_t count = 0;
    for (Piece& piece : pieces_) {
      piece.first_primitive = count;
      count += piece.primitive_count;
    }
    if (count == 0) refuse_as_empty();
    if (count > kMaxPrimitives) {
      throw FileError(file_, "it has " + with_thousands(count) + " triangles, lines and points; the limit is " +
                                 with_thousands(kMaxPrimitives));
    }
    Mesh& mesh = result_.mesh;
    mesh.corners.resize(count);
    if (total_.uvs > 0 && any_chunk([](const ObjChunk& c) { return !c.uv_references.empty(); }))
      mesh.corner_uvs.resize(count);
    if (total_.normals > 0 && any_chunk([](const ObjChunk& c) { return !c.normal_references.empty(); }))
      mesh.corner_normals.resize(count);
    if (any_chunk([](const ObjChunk& c) { return !c.smoothing_groups.empty(); })) mesh.smoothing_groups.resize(count);
    if (std::any_of(pieces_.begin(), pieces_.end(), [](const Piece& piece) { return piece.has_polygons; }))
      mesh.edges.resize(count);
  }

  /// Only vertices in use count toward the bounds, so that an unused outlier does not shrink the model to a dot.
  void join_vertices() {
    const auto is_used = [this](const Piece& piece, size_t i) {
      return states_[piece.before.positions + i] == VertexState::Used;
    };
    for_each_chunk([&](ObjChunk& chunk, Piece& piece) {
      for (size_t i = 0; i < chunk.positions.size(); ++i) {
        if (is_used(piece, i)) piece.bounds.add(chunk.positions[i]);
      }
    });
    for (const Piece& piece : pieces_) result_.bounds.add(piece.bounds);
    result_.normalisation = Normalisation(result_.bounds);

    Mesh& mesh = result_.mesh;
    mesh.colours = join_vertex_colours(chunks_, file_, warnings_);
    mesh.positions.resize(total_.positions);
    mesh.uvs.resize(total_.uvs);
    normals_.resize(total_.normals);
    for_each_chunk([&](ObjChunk& chunk, Piece& piece) {
      for (size_t i = 0; i < chunk.positions.size(); ++i) {
        mesh.positions[piece.before.positions + i] =
            is_used(piece, i) ? result_.normalisation.to_stored(chunk.positions[i]) : vec3(0);
      }
      std::copy(chunk.uvs.begin(), chunk.uvs.end(), mesh.uvs.data() + piece.before.uvs);
      std::copy(chunk.normals.begin(), chunk.normals.end(), normals_.data() + piece.before.normals);
      release(chunk.positions);
      release(chunk.colours);
      release(chunk.uvs);
    });
  }

  /// `local` counts from `first`, which is the element's first entry in the chunk's references.
  void emit_primitive(const ObjChunk& chunk, size_t first, const Corners& local, size_t index) {
    Mesh& mesh = result_.mesh;
    for (size_t k = 0; k < 3; ++k) {
      const auto at = [&](const Buffer<ObjReference>& references) {
        return references.empty() ? -1 : references[first + local[k]];
      };
      mesh.corners[index][k] = at(chunk.position_references);
      if (!mesh.corner_uvs.empty()) mesh.corner_uvs[index][k] = static_cast<uint32_t>(at(chunk.uv_references));
      if (!mesh.corner_normals.empty())
        mesh.corner_normals[index][k] = at(chunk.normal_references) < 0 ? 0 : normals_[at(chunk.normal_references)];
    }
  }

  void emit_primitives(const ObjChunk& chunk, Piece& piece) {
    Mesh& mesh = result_.mesh;
    Current material(piece.first_material, piece.materials);
    Current object(piece.first_object, piece.objects);
    Current group(piece.first_group, chunk.smoothing_groups);
    std::vector<vec3> polygon;
    std::vector<Corners> locals;
    size_t index = piece.first_primitive;
    size_t first = 0;
    for (size_t i = 0; i < chunk.elements.size(); first += chunk.elements[i++].corner_count) {
      if (piece.skipped[i]) continue;
      const uint32_t count = chunk.elements[i].corner_count;
      const auto primitive = static_cast<Primitive>(chunk.elements[i].primitive);
      locals.clear();
      if (primitive != Primitive::Triangle) {
        const uint32_t step = primitive == Primitive::Line ? 1 : 0;
        for (uint32_t k = 0; k + step < count; ++k) locals.push_back({k, k + step, k + step});
      } else if (count == 3) {
        locals.push_back({0, 1, 2});
      } else {
        polygon.clear();
        for (uint32_t k = 0; k < count; ++k) polygon.push_back(mesh.positions[chunk.position_references[first + k]]);
        triangulate(polygon, locals);
      }
      for (const Corners& local : locals) {
        emit_primitive(chunk, first, local, index);
        if (!mesh.edges.empty()) mesh.edges[index] = polygon_edges(local, count);
        if (!mesh.smoothing_groups.empty()) mesh.smoothing_groups[index] = group.at(i);
        ++index;
      }
      append_run(piece.runs, {static_cast<uint32_t>(locals.size()), material.at(i), primitive, object.at(i)});
    }
  }

  std::vector<ObjChunk> chunks_;
  std::vector<Piece> pieces_;
  const std::string& file_;
  Warnings& warnings_;
  ThreadPool& pool_;
  Progress& progress_;
  Counts total_;
  bool is_point_cloud_ = false;
  int first_index_ = 1;
  std::vector<std::atomic<VertexState>> states_;
  Buffer<PackedNormal> normals_;
  ObjMesh result_;
};

}  // namespace

ObjMesh join_obj_chunks(std::vector<ObjChunk> chunks, const std::string& file, Warnings& warnings, ThreadPool& pool,
                        Progress& progress) {
  return Joiner(std::move(chunks), file, warnings, pool, progress).run();
}

}  // namespace durer
