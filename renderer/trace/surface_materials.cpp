// The part of Surfaces that evaluates a material at a point.
#include "renderer/material/brdf.h"
#include "renderer/material/texel.h"
#include "renderer/trace/surfaces.h"

namespace durer {

/// A point on a triangle at which textures are sampled.
class Surfaces::Site {
 public:
  Site(const Surfaces& surfaces, const Span& span, TriangleId triangle, const vec2& weights, float footprint)
      : surfaces_(surfaces),
        span_(span),
        geometry_(surfaces.geometry_of(span)),
        primitive_(surfaces.primitive_of(span, triangle)),
        weights_(weights),
        footprint_(footprint) {}

  [[nodiscard]] float opacity() const {
    const Material& material = *span_.material;
    float varying = has(material.opacity_map)
                        ? read_map(material.opacity_map, mix_corners(uvs_of(material.opacity_map.uv_set), weights_),
                                   0)[material.opacity_channel]
                        : 1;
    if (material.uses_vertex_alpha && span_.submesh->has_alpha)
      varying *= mix_corners(
          of_each_corner(primitive_, [&](uint32_t v) { return unpack_rgba(geometry_.attributes[v].colour).a; }),
          weights_);
    if (material.alpha_cutoff || material.opacity_map_coverage == Coverage::CutOut)
      varying = varying >= material.alpha_cutoff.value_or(0.5F) ? 1 : 0;
    return varying * (material.pbr ? material.pbr->opacity : material.opacity);
  }

  void apply_material(SurfacePoint& point) {
    const Material& material = *span_.material;
    point.base = colour(material.pbr ? material.pbr->base : material.diffuse, material.diffuse_map);
    if (span_.submesh->has_colours && !material.ignores_vertex_colours)
      point.base *= mix_corners(
          of_each_corner(primitive_, [&](uint32_t v) { return linear_of(geometry_.attributes[v].colour); }), weights_);
    point.specular = colour(material.specular, material.specular_map);
    point.emission = material.is_unlit ? point.base : colour(material.emission, material.emission_map);
    point.opacity = opacity();
    if (material.is_flat_without_normals && (geometry_.vertices[primitive_.vertex(0)].normal & kGeneratedNormal) != 0)
      point.normal = point.face_normal;
    if (material.pbr && !material.is_unlit) apply_pbr(*material.pbr, point);
    if (has(material.normal_map)) point.normal = tilted(point.normal, material.normal_map, material.bump_strength);
  }

 private:
  [[nodiscard]] bool has(const TextureMap& map) const { return map && span_.submesh->has_uv_set(map.uv_set); }
  [[nodiscard]] std::array<vec2, 3> uvs_of(int set) const {
    return of_each_corner(primitive_, [&](uint32_t vertex) { return geometry_.uv_of(vertex, set); });
  }

  vec4 read(const TextureMap& map) {
    if (last_ != nullptr && *last_ == map) return texel_;
    if (last_ == nullptr || last_->uv_set != map.uv_set) {
      const std::array<vec3, 3> at = surfaces_.corners(span_, primitive_);
      const std::array<vec2, 3> uvs = uvs_of(map.uv_set);
      const float uv_area = std::abs(glm::determinant(glm::mat2(uvs[1] - uvs[0], uvs[2] - uvs[0])));
      uv_ = mix_corners(uvs, weights_);
      covered_ = footprint_ * footprint_ * uv_area / glm::length(glm::cross(at[1] - at[0], at[2] - at[0]));
    }
    last_ = &map;
    return texel_ = read_map(map, uv_, covered_);
  }

  vec3 colour(const vec3& factor, const TextureMap& map) {
    return has(map) ? factor * linear_of(vec3(read(map))) : factor;
  }
  float scalar(const ScalarMap& source) {
    return source.offset + source.factor * (has(source.map) ? read(source.map)[source.channel] : 1);
  }

  /// Returns the unit tangents along the texture's x and y axes.
  [[nodiscard]] glm::mat2x3 frame_of(const vec3& normal, const TextureMap& map) const {
    const auto in_surface = [&](const vec3& v) { return unit_or(v - normal * glm::dot(v, normal), vec3(0)); };
    if (span_.submesh->has_tangents) {
      const std::array<vec4, 3> given =
          of_each_corner(primitive_, [&](uint32_t v) { return geometry_.extras[kTangentPlane][v]; });
      const Placed& placed = surfaces_.placed_[span_.mesh];
      const vec3 tangent = in_surface(mat3(placed.to_shading) * vec3(mix_corners(given, weights_)));
      return {tangent, glm::cross(normal, tangent) * (placed.mirrored ? -given[0].w : given[0].w)};
    }
    if (!span_.submesh->has_uv_set(map.uv_set)) {
      const vec3 tangent = unit_or(glm::cross(vec3(0, 1, 0), normal), vec3(1, 0, 0));
      return {tangent, glm::cross(normal, tangent)};
    }
    const std::array<vec3, 3> at = surfaces_.corners(span_, primitive_);
    const std::array<vec2, 3> uvs = uvs_of(map.uv_set);
    const vec2 a = uvs[1] - uvs[0];
    const vec2 b = uvs[2] - uvs[0];
    const glm::mat2x3 along(in_surface((at[1] - at[0]) * b.y - (at[2] - at[0]) * a.y),
                            in_surface((at[2] - at[0]) * a.x - (at[1] - at[0]) * b.x));
    return along * map.axes() * std::copysign(1.0F, a.x * b.y - b.x * a.y);
  }

  vec3 tilted(const vec3& normal, const TextureMap& map, float strength) {
    // The byte 128 encodes a zero slope.
    const vec3 texel = vec3(read(map)) * 2.0F - 256 / 255.0F;
    return unit_or(frame_of(normal, map) * (vec2(texel) * strength) + normal * std::max(texel.z, 0.05F), normal);
  }

  /// Call this before the normal map is applied, because the coat does not follow that map. The Bsdf sets the normal.
  void apply_pbr(const PbrMaterial& material, SurfacePoint& point) {
    point.occlusion = scalar(material.occlusion);
    one_lane::PbrPoint& pbr = point.pbr.emplace(one_lane::PbrPoint{.base = point.base,
                                                                   .metallic = scalar(material.metallic),
                                                                   .roughness = scalar(material.roughness),
                                                                   .f0 = vec3(material.dielectric_f0()),
                                                                   .f90 = 1});
    if (!material.has_layers()) return;
    pbr.layers = &material;
    if (const auto& layer = material.specular)
      one_lane::set_dielectric(material.dielectric_f0(), colour(layer->colour.factor, layer->colour.map),
                               scalar(layer->weight), pbr);
    if (const auto& layer = material.clearcoat) {
      pbr.coat = scalar(layer->weight);
      pbr.coat_roughness = scalar(layer->roughness);
      pbr.coat_normal =
          has(layer->normal_map) ? tilted(point.normal, layer->normal_map, layer->normal_scale) : point.normal;
    }
    if (const auto& layer = material.sheen) {
      pbr.sheen = colour(layer->colour.factor, layer->colour.map);
      pbr.sheen_roughness = scalar(layer->roughness);
    }
    if (material.transmission) pbr.transmission = scalar(*material.transmission);
    if (const auto& layer = material.iridescence) {
      pbr.film_thickness = scalar(layer->thickness);
      pbr.iridescence = pbr.film_thickness > 0 ? scalar(layer->weight) : 0;
    }
    if (const auto& layer = material.anisotropy) {
      const vec3 texel = has(layer->map) ? vec3(read(layer->map)) : vec3(1, 0.5F, 1);
      const vec2 turn(std::cos(layer->rotation), std::sin(layer->rotation));
      const TextureMap& framing = span_.material->normal_map ? span_.material->normal_map : layer->map;
      pbr.tangent = frame_of(point.normal, framing) * (glm::mat2(turn, vec2(-turn.y, turn.x)) * (vec2(texel) - 0.5F));
      pbr.anisotropy = texel.z * layer->strength;
    }
  }

  const Surfaces& surfaces_;
  const Span& span_;
  const Geometry& geometry_;
  const ClusterPrimitive& primitive_;
  vec2 weights_;
  float footprint_;
  /// The map that was sampled last, and its coordinates.
  const TextureMap* last_ = nullptr;
  vec2 uv_{0};
  float covered_ = 0;
  vec4 texel_{0};
};

SurfacePoint Surfaces::point_at(TriangleId triangle, const vec2& weights, float footprint) const {
  const Span& span = span_of(triangle);
  SurfacePoint point = shape_at(span, triangle, weights);
  Site(*this, span, triangle, weights, footprint).apply_material(point);
  return point;
}

float Surfaces::opacity_at(TriangleId triangle, const vec2& weights) const {
  return Site(*this, span_of(triangle), triangle, weights, 0).opacity();
}

}  // namespace durer
