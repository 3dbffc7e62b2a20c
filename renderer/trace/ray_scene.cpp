#include "renderer/trace/ray_scene.h"
#include <algorithm>
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

/// Up to this many meshes, testing each in turn is faster than traversing a tree.
constexpr size_t kMaxWithoutTree = 3;
/// In such a scene, a mesh as small as the ground is transformed once, instead of transforming every ray.
constexpr uint32_t kMaxMoved = 256;

bool may_let_rays_through(const Material& material) {
  return material.opacity < 1 || material.opacity_map || material.uses_vertex_alpha || material.alpha_cutoff ||
         material.refracts();
}

/// Rays cannot be transformed into the space of an instance whose matrix is nearly singular.
bool is_invertible(const dmat3& linear) {
  constexpr double kFlattest = 1e-6;
  const double longest = std::max({glm::length(linear[0]), glm::length(linear[1]), glm::length(linear[2])});
  return std::abs(glm::determinant(linear)) > kFlattest * longest * longest * longest;
}

std::shared_ptr<const Bvh> build_bvh(const Surfaces& surfaces, const Surfaces::Placed& mesh, bool in_shading_space,
                                     ThreadPool& pool, Progress& progress) {
  const auto triangle = [&](uint32_t index) {
    return BvhTriangle{in_shading_space ? surfaces.corners(mesh.first + index) : mesh.shown.geometry->corners_of(index),
                       may_let_rays_through(*surfaces.span_of(mesh.first + index).material)};
  };
  return std::make_shared<Bvh>(mesh.count, triangle, pool, progress);
}

}  // namespace

/// The traversal of one ray through both levels.
template <bool kAny, class Test>
class RayScene::Query final : public BoxVisitor, HitFilter {
 public:
  Query(const RayScene& scene, const TraceRay& ray, const Test& test, bool tests_all)
      : hit{.distance = ray.reach}, scene_(scene), ray_(ray), test_(test), tests_all_(tests_all) {}

  float visit(uint32_t index, float entry_distance) override {
    const Instance& instance = scene_.instances_[index];
    TraceRay local{ray_.origin, ray_.direction, hit.distance, ray_.ignored - instance.first};
    const float start = instance.is_plain ? 0 : move_into(instance, entry_distance, local);
    if (!(local.reach > 0)) return hit.distance;
    const Hit found = search(instance, local);
    if (found) hit = {first_ + found.triangle, start + found.distance, found.weights};
    return kAny && found ? -1 : hit.distance;
  }

  /// The ray and the hit are in the mesh's own space.
  Hit search(const Instance& instance, const TraceRay& local) {
    first_ = instance.first;
    sees_all = instance.hides_any || tests_all_;
    return kAny ? instance.bvh->any(local, this) : instance.bvh->nearest(local, this);
  }

  Hit hit;

 private:
  bool stops(const Hit& local) override {
    const Hit candidate{first_ + local.triangle, local.distance, local.weights};
    if (!sees_all) return test_(candidate);
    const Surfaces& surfaces = scene_.surfaces_;
    return !surfaces.is_hidden(candidate.triangle) &&
           (!(tests_all_ || may_let_rays_through(*surfaces.span_of(candidate.triangle).material)) || test_(candidate));
  }

  /// Clips the ray to the kept side of the section, and moves its origin near the mesh, where the test is watertight.
  /// Returns the distance that was skipped.
  static float move_into(const Instance& instance, float entry_distance, TraceRay& ray) {
    constexpr float kShortOfEntry = 0.9999F;  // This covers the rounding of the entry distance.
    const dvec3 origin = transform_point(instance.to_local, ray.origin);
    const dvec3 direction = dmat3(instance.to_local) * dvec3(ray.direction);
    double start = entry_distance * kShortOfEntry;
    double end = ray.reach;
    if (instance.plane) {
      const double height = glm::dot(*instance.plane, dvec4(origin, 1));
      const double slope = glm::dot(dvec3(*instance.plane), direction);
      if (slope < 0) start = std::max(start, -height / slope);
      if (slope > 0) end = std::min(end, -height / slope);
      if (slope == 0 && height > 0) end = 0;
    }
    ray = {origin + direction * start, direction, static_cast<float>(end - start), ray.ignored};
    return static_cast<float>(start);
  }

  const RayScene& scene_;
  const TraceRay& ray_;
  const Test& test_;
  bool tests_all_;
  TriangleId first_ = 0;
};

template <bool kAny, class Test>
Hit RayScene::find(const TraceRay& ray, const Test& stops, bool tests_all) const {
  Query<kAny, Test> query(*this, ray, stops, tests_all);
  // The commonest scene needs no copy of the ray, which would wait for the stores that have just made it.
  if (instances_.size() == 1 && instances_[0].is_plain) return query.search(instances_[0], ray);
  if (instances_.size() > kMaxWithoutTree) {
    upper_level_.walk(ray, query);
  } else {
    for (uint32_t i = 0; i < instances_.size() && query.visit(i, 0) >= 0;) ++i;
  }
  return query.hit;
}

RayScene::RayScene(Surfaces surfaces, ThreadPool& pool, Progress& progress, const RayScene* earlier)
    : surfaces_(std::move(surfaces)) {
  list_emitters();
  build_lower_level(pool, progress, earlier);
  std::vector<Box> boxes;
  for (const Instance& instance : instances_) {
    const Box& local = instance.bvh->bounds();
    const DBox box = transformed({local.low, local.high}, glm::inverse(instance.to_local));
    bounds_.add(boxes.emplace_back(Box{box.low, box.high}));
  }
  Progress unwatched(&progress);
  upper_level_ = BoxBvh(boxes, pool, unwatched);
}

void RayScene::build_lower_level(ThreadPool& pool, Progress& progress, const RayScene* earlier) {
  struct Job {
    const Surfaces::Placed* mesh;
    bool in_shading_space;
    std::shared_ptr<const Bvh>* result;
  };
  std::vector<Job> jobs;
  std::vector<const std::shared_ptr<const Bvh>*> results;
  instances_.reserve(surfaces_.meshes().size());  // The jobs point into this vector.
  for (const Surfaces::Placed& mesh : surfaces_.meshes()) {
    const ShownMesh& shown = mesh.shown;
    Instance& instance = instances_.emplace_back(Instance{.first = mesh.first, .hides_any = shown.filter.hides_any()});
    const bool is_worth_moving = mesh.moved && mesh.count <= kMaxMoved && surfaces_.meshes().size() <= kMaxWithoutTree;
    if (is_worth_moving || !is_invertible(dmat3(mesh.exact_to_shading))) {
      if (shown.filter.plane) instance.plane = surfaces_.section();
      instance.is_plain = !instance.plane;
      jobs.push_back({&mesh, true, &instance.bvh});
      results.push_back(&instance.bvh);
      continue;
    }
    instance.to_local = glm::inverse(mesh.exact_to_shading);
    instance.plane = shown.filter.plane;
    instance.is_plain = !mesh.moved && !instance.plane;
    BvhKey key{shown.geometry, {}};
    for (const Submesh& submesh : shown.geometry->submeshes)
      key.second.push_back(may_let_rays_through(shown.materials[submesh.material]));
    const auto [entry, is_new] = bvhs_.try_emplace(key);
    if (is_new && earlier != nullptr && earlier->bvhs_.count(key) > 0) entry->second = earlier->bvhs_.at(key);
    if (is_new && !entry->second) jobs.push_back({&mesh, false, &entry->second});
    results.push_back(&entry->second);
  }
  // The largest mesh reports the progress on behalf of all.
  const auto largest = std::max_element(jobs.begin(), jobs.end(),
                                        [](const Job& a, const Job& b) { return a.mesh->count < b.mesh->count; });
  pool.for_each(jobs.size(), [&](size_t i, int /*worker*/) {
    Progress unwatched(&progress);
    *jobs[i].result = build_bvh(surfaces_, *jobs[i].mesh, jobs[i].in_shading_space, pool,
                                &jobs[i] == &*largest ? progress : unwatched);
  });
  for (size_t i = 0; i < instances_.size(); ++i) instances_[i].bvh = *results[i];
  // A mesh that is hidden for now keeps its BVH, while the scene keeps the mesh.
  if (earlier == nullptr || !have_same_assets(earlier->surfaces_.scene(), surfaces_.scene())) return;
  for (const Model& model : surfaces_.scene().models) {
    if (&model != &surfaces_.scene().models.front() && model.asset == (&model - 1)->asset) continue;
    for (const auto& mesh : model.asset->meshes) {
      for (auto entry = earlier->bvhs_.lower_bound({mesh.get(), {}});
           entry != earlier->bvhs_.end() && entry->first.first == mesh.get(); ++entry)
        bvhs_.insert(*entry);
    }
  }
}

void RayScene::list_emitters() {
  uint64_t count = 0;
  for (const Surfaces::Span& span : surfaces_.spans()) count += brightest(span.material->emission) > 0 ? span.count : 0;
  if (count > kMaxEmitters) {
    throw LimitExceeded("the traced modes cannot handle a scene with " + with_thousands(count) +
                        " emissive triangles; their limit is " + with_thousands(kMaxEmitters));
  }
  for (const Surfaces::Span& span : surfaces_.spans()) {
    const float brightness = brightest(span.material->emission);
    for (TriangleId triangle = span.first; brightness > 0 && triangle < span.first + span.count; ++triangle) {
      if (surfaces_.is_hidden(triangle)) continue;
      emitters_.push_back(triangle);
      emitter_weights_.add(double{surfaces_.area(triangle)} * brightness);
    }
  }
}

Hit RayScene::nearest(const TraceRay& ray) const {
  return find<false>(ray, [&](const Hit& hit) { return surfaces_.opacity_at(hit.triangle, hit.weights) > 0; });
}

Hit RayScene::nearest_not_culled(const TraceRay& ray, Culling culling) const {
  const auto is_seen = [&](const Hit& hit) {
    const SurfacePoint point = surfaces_.shape_at(hit.triangle, hit.weights);
    return (glm::dot(point.face_normal, ray.direction) <= 0 || !culls_back_faces(culling, *point.material)) &&
           surfaces_.opacity_at(hit.triangle, hit.weights) > 0;
  };
  return find<false>(ray, is_seen, true);
}

Hit RayScene::nearest_opaque(const TraceRay& ray) const {
  return find<false>(ray, [&](const Hit& hit) {
    return !surfaces_.span_of(hit.triangle).material->refracts() &&
           surfaces_.opacity_at(hit.triangle, hit.weights) > 0.5F;
  });
}

SurfacePoint RayScene::point_of(const Hit& hit, const TraceRay& ray, float footprint) const {
  SurfacePoint point = surfaces_.point_at(hit.triangle, hit.weights, footprint);
  if (glm::dot(point.face_normal, ray.direction) > 0) point.turn_over();
  return point;
}

vec3 RayScene::transmittance(const TraceRay& ray, Glass glass) const {
  vec3 fraction(1);
  const auto dims_to_nothing = [&](const Hit& hit) {
    const Material& material = *surfaces_.span_of(hit.triangle).material;
    const float opacity = surfaces_.opacity_at(hit.triangle, hit.weights);
    constexpr float kNotReflected = 0.9F;  // A curved surface transmits about this fraction.
    if (!material.refracts() || (material.pbr && glass == Glass::Blocks)) {
      fraction *= 1 - opacity;
    } else if (material.pbr) {
      const SurfacePoint point = surfaces_.point_at(hit.triangle, hit.weights, 0);
      const vec3 tint = material.pbr->volume ? glm::sqrt(point.base) : point.base;
      fraction *=
          1 - opacity +
          tint * (point.pbr ? opacity * point.pbr->transmission * (1 - point.pbr->metallic) * kNotReflected : 0);
    } else if (opacity > 0) {
      if (glass == Glass::Blocks) return true;
      fraction *= glm::sqrt(material.transmission) * material.glass_fraction() * kNotReflected;
    }
    return brightest(fraction) <= 0;
  };
  return find<true>(ray, dims_to_nothing) ? vec3(0) : fraction;
}

}  // namespace durer
