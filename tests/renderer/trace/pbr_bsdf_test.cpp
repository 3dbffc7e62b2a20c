// Tests the properties that any correct physically based material must have.
#include "renderer/trace/bsdf.h"
#include "tests/support/materials.h"

namespace durer::test {
namespace {

constexpr std::array kRoughnesses{0.25F, 0.5F, 1.0F};

vec3 at_cosine(float cosine) { return direction_at(cosine, 0.1F); }

/// The middle of a square that faces +z.
class Patch {
 public:
  explicit Patch(const PbrMaterial& pbr) : surfaces_(scene_for(pbr)), point(surfaces_.point_at(0, {0.3F, 0.3F}, 0)) {}

 private:
  static std::shared_ptr<const Scene> scene_for(const PbrMaterial& pbr) {
    std::vector<TestTriangle> square;
    add_quad(square, dvec3(0), {1, 0, 0}, {0, 1, 0});
    return std::make_shared<Scene>(scene_of(model_of(square, {physical(pbr)})));
  }

  Surfaces surfaces_;

 public:
  SurfacePoint point;
};

vec3 sampled_albedo(const Bsdf& bsdf) {
  constexpr uint32_t kSamples = 8192;
  vec3 sum(0);
  for (uint32_t i = 0; i < kSamples; ++i) sum += bsdf.sample(Sampler(1, i).pair()).weight;
  return sum / static_cast<float>(kSamples);
}

}  // namespace

TEST_CASE("in a white furnace, a white physical material neither gains light nor loses it") {
  for (const float roughness : {0.0F, 0.25F, 0.5F, 1.0F}) {
    std::map<std::string, PbrMaterial> materials = reflecting_materials(vec3(1), roughness);
    materials["thin glass"] = materials["plastic"];
    materials["thin glass"].transmission = {1};
    materials["thick glass"] = materials["thin glass"];
    materials["thick glass"].volume = PbrMaterial::Volume{.thickness = {1}};
    for (const auto& entry : materials) {
      const Patch patch(entry.second);
      for (const float cosine : {1.0F, 0.7F, 0.35F}) {
        INFO(entry.first, " of roughness ", roughness, " at cosine ", cosine);
        const vec3 albedo = sampled_albedo(Bsdf(patch.point, at_cosine(cosine)));
        // An anisotropic lobe is made up to what an isotropic one would lose.
        CHECK(std::abs(albedo.g - 1) < (entry.second.anisotropy ? 0.12F : 0.04F));
      }
    }
  }
}

TEST_CASE("a physical material reflects the same in both directions") {
  Random random(14);
  for (const float roughness : kRoughnesses) {
    for (const auto& entry : reflecting_materials({0.9F, 0.5F, 0.2F}, roughness)) {
      const Patch patch(entry.second);
      for (int i = 0; i < 50; ++i) {
        INFO(entry.first, " of roughness ", roughness);
        const auto direction = [&] {
          return direction_at(static_cast<float>(random.between(0.05, 1)), static_cast<float>(random.between(0, 1)));
        };
        const vec3 a = direction();
        const vec3 b = direction();
        const vec3 forward = Bsdf(patch.point, a).evaluate(b).value / b.z;
        const vec3 backward = Bsdf(patch.point, b).evaluate(a).value / a.z;
        CHECK(glm::distance(forward, backward) < 2e-3F * glm::length(forward));
      }
    }
  }
}

TEST_CASE("a physical material draws directions with the density that it states") {
  constexpr int kSamples = 60'000;
  constexpr int kCells = 200'000;
  const auto bin_of = [](const vec3& v) {
    return std::min(static_cast<size_t>(v.z * 4), size_t{3}) * 4 + (v.x > 0 ? 1 : 0) + (v.y > 0 ? 2 : 0);
  };
  for (const auto& entry : reflecting_materials({0.9F, 0.5F, 0.2F}, 0.45F)) {
    const Patch patch(entry.second);
    const Bsdf bsdf(patch.point, at_cosine(0.6F));
    std::array<double, 16> drawn{};
    std::array<double, 16> stated{};
    for (uint32_t i = 0; i < kSamples; ++i) {
      if (const Bounce bounce = bsdf.sample(Sampler(2, i).pair()); brightest(bounce.weight) > 0)
        drawn[bin_of(bounce.direction)] += 1.0 / kSamples;
    }
    for (int i = 0; i < kCells / 2; ++i) {
      const vec3 direction = stratified_direction(i, kCells);
      stated[bin_of(direction)] += bsdf.evaluate(direction).density * 4 * kPi / kCells;
    }
    INFO(entry.first);
    for (size_t bin = 0; bin < drawn.size(); ++bin) CHECK(std::abs(drawn[bin] - stated[bin]) < 0.003);
  }
}

TEST_CASE("the specular lobe has the height that the specification's formulas give") {
  const Patch patch({.base = vec3(0), .metallic = {0}, .roughness = {0.3F}});
  // Straight on, F is 0.04, D is 1 / (pi alpha^2), and V is a quarter.
  CHECK(Bsdf(patch.point, {0, 0, 1}).evaluate({0, 0, 1}).value.g ==
        Approx(0.04 / (kPi * 0.09 * 0.09) / 4).epsilon(0.01));
}

TEST_CASE("a volume bends light by Snell's law, and a thin wall does not") {
  PbrMaterial glass{.metallic = {0}, .roughness = {0}, .transmission = ScalarMap{1}};
  const vec3 eye = at_cosine(0.6F);
  CHECK(glm::distance(Bsdf(Patch(glass).point, eye).specular_bounces()[1].direction, -eye) < 1e-5F);
  glass.volume = PbrMaterial::Volume{.thickness = {1}};
  Patch patch(glass);
  CHECK(glm::length(vec2(Bsdf(patch.point, eye).specular_bounces()[1].direction)) == Approx(0.8 / 1.5));
  patch.point.turn_over();
  const Bsdf inside(patch.point, -eye);
  CHECK((inside.specular_bounces()[0].weight == vec3(1) && inside.specular_bounces()[1].weight == vec3(0)));
}

}  // namespace durer::test
