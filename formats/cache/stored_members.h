// Lists the members of every struct that the model cache stores. The codec and the cache's version both come from this
// list. Adding, removing or renaming a member without updating it is a compile error.
#pragma once

#include "formats/cache/provenance.h"
#include "renderer/geometry/point_tree.h"
#include "renderer/geometry/splat_cloud.h"
#include "renderer/scene/scene.h"

namespace durer {

template <class T>
struct StoredMembers;

// visit() takes the members by position, which checks their number. Probe takes them by name, so that exchanging two
// members of one type changes the offsets that it reports.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define DURER_STORED(Type, ...)                                     \
  template <>                                                       \
  struct StoredMembers<Type> {                                      \
    static constexpr std::string_view kNames = #__VA_ARGS__;        \
    template <class Visitor>                                        \
    static void visit(Type& stored_value, const Visitor& visitor) { \
      auto& [__VA_ARGS__] = stored_value;                           \
      visitor(__VA_ARGS__);                                         \
    }                                                               \
    struct Probe : Type {                                           \
      template <class Visitor>                                      \
      void visit(const Visitor& visitor) const {                    \
        visitor(__VA_ARGS__);                                       \
      }                                                             \
    };                                                              \
  }
// NOLINTEND(bugprone-macro-parentheses)

DURER_STORED(Provenance, program, stamps, lookups);
DURER_STORED(FileStamp, path, size, time, sample);
DURER_STORED(FileLookup, written, named_in, found);
DURER_STORED(Asset, name, format, up, units, nodes, meshes, instances, materials, variants, variant_sets, cameras,
             lights, animation, bounds, statistics, warnings, sources, is_one_batch, scalars);
DURER_STORED(ScalarField, name, low, high, is_length);
DURER_STORED(Node, name, parent, end, transform, object, subtree_has_object);
DURER_STORED(AssetCamera, name, node, transform, view_angle, half_height);
DURER_STORED(Variant, name, materials);
DURER_STORED(VariantSet, name, choices, chosen);
DURER_STORED(Geometry, vertices, attributes, extras, primitives, nodes, clusters, submeshes, low, high, bounds,
             normalisation, position_steps, has_separate_nodes, kind_data);
DURER_STORED(PointTree, points, normals, classes, nodes, count, has_intensities, intensity_low, intensity_high,
             scalars);
DURER_STORED(SplatCloud, centres, nodes, words, harmonics, degree, is_antialiased, subject);
DURER_STORED(SplatNode, reach, error);
DURER_STORED(LodHierarchy, groups, simplified, full_links, simplified_links, full_tree, simplified_tree, group_nodes);
DURER_STORED(BoxTree, nodes, leaf_count);
DURER_STORED(Material, name, diffuse, specular, emission, shininess, opacity, refractive_index, transmission,
             translucency, illumination, diffuse_map, specular_map, emission_map, normal_map, bump_strength,
             opacity_map, opacity_channel, opacity_map_coverage, alpha_cutoff, uses_vertex_alpha, is_double_sided,
             is_unlit, is_flat_without_normals, ignores_vertex_colours, pbr);
DURER_STORED(PbrMaterial, base, opacity, metallic, roughness, occlusion, ior, specular, clearcoat, sheen, transmission,
             volume, iridescence, anisotropy);
DURER_STORED(PbrMaterial::Specular, weight, colour);
DURER_STORED(PbrMaterial::Clearcoat, weight, roughness, normal_map, normal_scale);
DURER_STORED(PbrMaterial::Sheen, colour, roughness);
DURER_STORED(PbrMaterial::Volume, thickness, attenuation_colour, attenuation_distance);
DURER_STORED(PbrMaterial::Iridescence, weight, ior, thickness);
DURER_STORED(PbrMaterial::Anisotropy, strength, rotation, map);
DURER_STORED(ScalarMap, factor, map, channel, offset);
DURER_STORED(ColourMap, factor, map);
DURER_STORED(TextureMap, texture, transform, sampler, base, gain, uv_set);
DURER_STORED(TextureSampler, wrap, magnifies_nearest);
DURER_STORED(Vertex, position, normal);
DURER_STORED(VertexAttributes, uv, colour, source);
DURER_STORED(ClusterPrimitive, first_vertex, corners, edges);
DURER_STORED(Cluster, first_vertex, first_primitive, vertex_count, primitive_count, submesh, node);
DURER_STORED(Submesh, material, primitive, has_normals, has_uvs, has_colours, first_primitive, primitive_count,
             has_alpha, has_tangents, has_generated_normals, further_uv_sets);
DURER_STORED(Box, low, high);
DURER_STORED(DBox, low, high);
DURER_STORED(Normalisation, centre, scale);
DURER_STORED(CloudPoint, position, word);
DURER_STORED(PointNode, box, spacing, point_count, first_child, child_count);
DURER_STORED(LodGroup, box, error, first_node, node_count);
DURER_STORED(LodLink, made_by, replaced_by);
DURER_STORED(BoxTree::Node, box, error);
DURER_STORED(Instance, mesh, node, transform);
DURER_STORED(AssetLight, light, node, transform);
DURER_STORED(Light, kind, position_or_direction, colour, softness, falls_off, range, spot_axis, inner_cosine,
             outer_cosine);
DURER_STORED(ModelStatistics, triangles, lines, points, vertices, materials, textures, objects, splats);

#undef DURER_STORED

template <class T>
concept HasStoredMembers = requires {
  StoredMembers<T>::kNames;
};

}  // namespace durer
