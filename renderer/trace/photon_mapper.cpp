// Jensen, "Global Illumination using Photon Maps", 1996: a caustic map that is seen directly, and a global one that is
// read after one bounce. Each pass has new photons and a smaller radius, so the mean converges (Knaus and Zwicker,
// "Progressive Photon Mapping: A Probabilistic Approach", 2011).
#include "renderer/trace/integrator.h"
#include "renderer/trace/photon_grid.h"

namespace durer {
namespace {

constexpr uint32_t kPhotonsPerBatch = 2048;

struct PhotonMap {
  bool is_caustic = false;
  Ball target;  ///< The target has no size if there is nothing to aim at.
  float first_radius = 0;
  std::vector<std::vector<Photon>> batches;
  PhotonGrid grid;
};

bool may_make_caustics(const Material& material) {
  const PbrMaterial* pbr = material.pbr.get();
  if (pbr == nullptr) return material.is_glass() || material.is_mirror();
  return pbr->transmission || pbr->clearcoat || pbr->roughness.map ||
         pbr->roughness.offset + pbr->roughness.factor < kMirrorRoughness;
}

class PhotonMapper final : public Integrator {
 public:
  explicit PhotonMapper(const TraceSetup& setup)
      : scene_(setup.scene), lights_(setup.scene, setup.lamps, setup.sky, Glass::Blocks), bounces_(setup.bounces) {
    const size_t batches = std::clamp<size_t>(static_cast<size_t>(setup.size.x) * setup.size.y / 16'000, 16, 96);
    const auto photons = static_cast<float>(batches * kPhotonsPerBatch);
    const Surfaces& surfaces = scene_.surfaces();
    Box specular;
    double area = 0;
    // Only the photon radius depends on the area, so a sample of a large scene's triangles is enough.
    constexpr TriangleId kMaxMeasured = 4'000'000;
    const TriangleId step = surfaces.count() / kMaxMeasured + 1;
    for (const Surfaces::Span& span : surfaces.spans()) {
      for (TriangleId triangle = divide_up(span.first, step) * step; triangle < span.first + span.count;
           triangle += step) {
        if (surfaces.is_hidden(triangle)) continue;
        area += surfaces.area(triangle) * static_cast<double>(step);
        if (!may_make_caustics(*span.material)) continue;
        for (const vec3& corner : surfaces.corners(triangle)) specular.add(corner);
      }
    }
    if (area == 0) return;
    global_ = {false, {scene_.bounds().centre(), scene_.bounds().radius()}};
    global_.first_radius = std::sqrt(3 * static_cast<float>(area) / photons);
    global_.batches.resize(batches);
    if (specular.empty()) return;
    caustic_ = {true, {specular.centre(), specular.radius()}, specular.radius() * 10 / std::sqrt(photons)};
    caustic_.batches.resize(batches);
  }

  void begin_pass(int index, ThreadPool& pool, const CancelFlag* interrupt) override {
    for (PhotonMap* map : {&global_, &caustic_}) {
      const auto count = static_cast<uint32_t>(map->batches.size() * kPhotonsPerBatch);
      pool.for_each(map->batches.size(), [&](size_t batch, int /*worker*/) {
        map->batches[batch].clear();
        for (uint32_t i = 0; i < kPhotonsPerBatch && (!is_cancelled(interrupt)); ++i) {
          Sampler sampler(map->is_caustic ? ~0ULL : ~1ULL,
                          static_cast<uint32_t>(index) * count + static_cast<uint32_t>(batch) * kPhotonsPerBatch + i);
          shoot(*map, 1 / static_cast<float>(count), sampler, map->batches[batch]);
        }
      });
      map->grid.fill(map->batches, map->first_radius * std::pow(static_cast<float>(index + 1), -1 / 6.0F));
    }
  }

  vec3 radiance(Path& path, Sampler& sampler, DenoiserFeatures& features) const override {
    vec3 sum(0);
    do {
      const vec3 met = lights_.met_by(path);
      // The caustic map provides the light that reaches a rough surface by way of a mirror or glass.
      if (path.is_sharp || path.density > 0) sum += path.throughput * met;
      features.note(path, met);
      if (!path.hit || path.bounces > bounces_) break;
      if (path.is_sharp) {
        path.go_under_surface(sampler);
        sum += path.throughput * (lights_.direct(path.point, path.bsdf, sampler) + reflected(caustic_, path));
      } else {
        sum += path.throughput * reflected(global_, path);
        path.bsdf.remove_rough();
      }
    } while (path.scatter(sampler));
    return sum;
  }

 private:
  static vec3 reflected(const PhotonMap& map, const Path& path) {
    if (!path.bsdf.is_rough()) return vec3(0);
    return path.bsdf.rough_colour() * map.grid.irradiance(path.point.position, path.point.face_normal) / kPiF;
  }

  void shoot(const PhotonMap& map, float fraction, Sampler& sampler, std::vector<Photon>& stored) const {
    const EmittedPhoton emitted = lights_.emit(map.target, sampler);
    if (emitted.power == vec3(0)) return;
    Path path(scene_, emitted.ray, 0, 0.01F);
    const vec3 power =
        emitted.power * fraction * (emitted.grows && path.hit ? path.hit.distance * path.hit.distance : 1);
    // The global map is read after one bounce from the eye, which counts too.
    const int max_bounces = map.is_caustic ? bounces_ : bounces_ - 1;
    while (path.hit && path.bounces <= max_bounces) {
      if (path.bsdf.is_rough() && (!map.is_caustic || path.bounces > 0))
        stored.push_back({path.point.position, path.point.face_normal, power * path.throughput});
      if (map.is_caustic) path.bsdf.remove_rough();
      path.go_under_surface(sampler);
      if (!path.scatter(sampler)) break;
    }
  }

  const RayScene& scene_;
  LightSampler lights_;
  int bounces_;
  PhotonMap global_;
  PhotonMap caustic_;
};

}  // namespace

std::unique_ptr<Integrator> make_photon_mapper(const TraceSetup& setup) {
  return std::make_unique<PhotonMapper>(setup);
}

}  // namespace durer
