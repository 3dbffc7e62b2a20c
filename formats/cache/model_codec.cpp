#include "formats/cache/model_codec.h"

#include <map>
#include <typeindex>

#include "renderer/geometry/point_tree.h"

namespace durer {
namespace {

/// One traversal of a model serves both writing and reading, and changes nothing when writing. Structs are decomposed
/// with structured bindings, so adding a member without listing it here is a compile error.
template <class Entry>
class Codec {
 public:
  explicit Codec(Entry& entry) : entry_(entry) {}

  template <class... Values>
  void all(Values&... values) {
    (one(values), ...);
  }

 private:
  template <class T>
  void one(T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      entry_.copy(&value, sizeof value);
    } else {
      fields(value);
    }
  }

  /// Writes or reads a count. A count that the rest of the entry could not hold is rejected.
  size_t count_of(uint64_t count, size_t min_bytes) {
    one(count);
    if constexpr (Entry::kReads) {
      if (count > entry_.left() / min_bytes) throw BadEntry();
    }
    return static_cast<size_t>(count);
  }

  template <class T>
  void fields(Buffer<T>& values) {
    const size_t count = count_of(values.size(), sizeof(T));
    entry_.align();
    if constexpr (Entry::kReads) {
      values = count == 0 ? Buffer<T>() : borrowed<T>(entry_.lend(count * sizeof(T)), count);
    } else {
      entry_.copy(values.data(), count * sizeof(T));
    }
  }

  template <class Values>
  void plain_values(Values& values) {
    const size_t count = count_of(values.size(), sizeof values[0]);
    if constexpr (Entry::kReads) values.resize(count);
    entry_.copy(values.data(), count * sizeof values[0]);
  }
  void fields(std::string& text) { plain_values(text); }

  template <class T>
  void fields(std::vector<T>& values) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      plain_values(values);
    } else {
      for (size_t i = 0, count = count_of(values.size(), 1); i < count; ++i)
        one(Entry::kReads ? values.emplace_back() : values[i]);
    }
  }

  template <class T, size_t kCount>
  void fields(std::array<T, kCount>& values) {
    for (T& value : values) one(value);
  }

  template <class T>
  void fields(std::optional<T>& value) {
    uint8_t is_there = value ? 1 : 0;
    one(is_there);
    if (is_there != 0) one(value ? *value : value.emplace(T{}));
  }

  void fields(std::filesystem::path& path) {
    std::filesystem::path::string_type text = path.native();
    plain_values(text);
    if constexpr (Entry::kReads) path = text;
  }

  /// A shared object is stored at its first occurrence, and by its number after that. Null is stored as 0.
  template <class T>
  void fields(std::shared_ptr<const T>& pointer) {
    uint64_t number = pointer ? numbers_.try_emplace(pointer.get(), shared_.size() + 1).first->second : 0;
    one(number);
    if (number == shared_.size() + 1) {
      if constexpr (Entry::kReads) pointer = std::make_shared<T>();
      shared_.emplace_back(pointer, typeid(T));
      one(const_cast<T&>(*pointer));
    } else if (Entry::kReads && number > 0) {
      if (number > shared_.size() || shared_[static_cast<size_t>(number - 1)].second != typeid(T)) throw BadEntry();
      pointer = std::static_pointer_cast<const T>(shared_[static_cast<size_t>(number - 1)].first);
    }
  }

  void fields(std::shared_ptr<const Animation>& animation) {
    if (animation) throw BadEntry();
  }
  void fields(Texture& texture) {
    texture.with_members([this](auto&... members) { this->all(members...); });
  }
  void fields(Provenance& value) {
    auto& [program, stamps, lookups] = value;
    all(program, stamps, lookups);
  }
  void fields(FileStamp& value) {
    auto& [path, size, time, sample] = value;
    all(path, size, time, sample);
  }
  void fields(FileLookup& value) {
    auto& [written, named_in, found] = value;
    all(written, named_in, found);
  }
  void fields(Asset& value) {
    auto& [name, format, up, units, nodes, meshes, instances, materials, variants, cameras, lights, animation, bounds,
           statistics, warnings, sources, is_one_batch] = value;
    all(name, format, up, units, nodes, meshes, instances, materials, variants, cameras, lights, animation, bounds,
        statistics, warnings, sources, is_one_batch);
  }
  void fields(Node& value) {
    auto& [name, parent, end, transform, object, subtree_has_object] = value;
    all(name, parent, end, transform, object, subtree_has_object);
  }
  void fields(AssetCamera& value) {
    auto& [name, node, transform, view_angle, half_height] = value;
    all(name, node, transform, view_angle, half_height);
  }
  void fields(Variant& value) {
    auto& [name, materials] = value;
    all(name, materials);
  }
  void fields(Geometry& value) {
    auto& [vertices, attributes, extras, primitives, nodes, clusters, submeshes, low, high, bounds, normalisation,
           position_steps, cloud] = value;
    all(vertices, attributes, extras, primitives, nodes, clusters, submeshes, low, high, bounds, normalisation,
        position_steps, cloud);
  }
  void fields(PointTree& value) {
    auto& [points, normals, classes, nodes, count, has_intensities, submesh] = value;
    all(points, normals, classes, nodes, count, has_intensities, submesh);
  }
  void fields(LodHierarchy& value) {
    auto& [groups, simplified, full_links, simplified_links, full_tree, simplified_tree, group_nodes] = value;
    all(groups, simplified, full_links, simplified_links, full_tree, simplified_tree, group_nodes);
  }
  void fields(BoxTree& value) {
    auto& [nodes, leaf_count] = value;
    all(nodes, leaf_count);
  }
  void fields(Material& value) {
    auto& [name, diffuse, specular, emission, shininess, opacity, refractive_index, transmission, translucency,
           illumination, diffuse_map, specular_map, emission_map, normal_map, bump_strength, opacity_map,
           opacity_channel, coverage, alpha_cutoff, uses_vertex_alpha, is_double_sided, is_unlit, is_flat, pbr] = value;
    all(name, diffuse, specular, emission, shininess, opacity, refractive_index, transmission, translucency,
        illumination, diffuse_map, specular_map, emission_map, normal_map, bump_strength, opacity_map, opacity_channel,
        coverage, alpha_cutoff, uses_vertex_alpha, is_double_sided, is_unlit, is_flat, pbr);
  }
  void fields(PbrMaterial& value) {
    auto& [base, opacity, metallic, roughness, occlusion, ior, specular, clearcoat, sheen, transmission, volume,
           iridescence, anisotropy] = value;
    all(base, opacity, metallic, roughness, occlusion, ior, specular, clearcoat, sheen, transmission, volume,
        iridescence, anisotropy);
  }
  void fields(PbrMaterial::Specular& value) {
    auto& [weight, colour] = value;
    all(weight, colour);
  }
  void fields(PbrMaterial::Clearcoat& value) {
    auto& [weight, roughness, normal_map, normal_scale] = value;
    all(weight, roughness, normal_map, normal_scale);
  }
  void fields(PbrMaterial::Sheen& value) {
    auto& [colour, roughness] = value;
    all(colour, roughness);
  }
  void fields(PbrMaterial::Volume& value) {
    auto& [thickness, colour, distance] = value;
    all(thickness, colour, distance);
  }
  void fields(PbrMaterial::Iridescence& value) {
    auto& [weight, ior, thickness] = value;
    all(weight, ior, thickness);
  }
  void fields(PbrMaterial::Anisotropy& value) {
    auto& [strength, rotation, map] = value;
    all(strength, rotation, map);
  }
  void fields(ScalarMap& value) {
    auto& [factor, map, channel, offset] = value;
    all(factor, map, channel, offset);
  }
  void fields(ColourMap& value) {
    auto& [factor, map] = value;
    all(factor, map);
  }
  void fields(TextureMap& value) {
    auto& [texture, transform, sampler, base, gain, uv_set] = value;
    all(texture, transform, sampler, base, gain, uv_set);
  }

  Entry& entry_;
  std::map<const void*, uint64_t> numbers_;
  std::vector<std::pair<std::shared_ptr<const void>, std::type_index>> shared_;
};

}  // namespace

void write_entry(EntryWriter& entry, const Provenance& provenance, const Model& model) {
  Provenance own = provenance;
  Model shared = model;
  Codec(entry).all(own, shared.asset, shared.lods);
  entry.finish();
}

Provenance read_provenance(EntryReader& entry) {
  Provenance provenance;
  Codec(entry).all(provenance);
  return provenance;
}

Model read_model(EntryReader& entry) {
  Model model;
  Codec(entry).all(model.asset, model.lods);
  if (!model.asset || entry.left() > 0) throw BadEntry();
  return model;
}

}  // namespace durer
