#include "engine/core/precomputed_lighting.h"
#include "engine/modes/table.h"
#include "tests/support/lighting.h"

namespace durer::test {

TEST_CASE("each pixel gets the light stored at its own place and side, on grids and shared corners alike") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {0, 0, 0}, {0.45, 0, 0}, {0, 1, 0});
  add_quad(triangles, {0.45, 0, 0}, {0, 1, 0}, {0.05, 0, 0});  // These are two slivers that face away.
  add_patch(triangles, 40, [](double u, double v) { return dvec3(0.5 + 0.5 * u, v, 0); });
  RenderRequest request =
      request_under_sky(model_of(triangles), unit_square_camera(), {90, 90}, find_mode("radiosity"), 0);
  Progress progress;
  const Surfaces surfaces(request.scene);
  const SitedLattice nodes = lay_lattice(surfaces, 2000, pool(), progress);
  const auto& patches = nodes.lattice->patches;
  CHECK(std::count_if(patches.begin(), patches.end(), [](const Patch& patch) { return patch.is_grid(); }) == 4);
  CHECK(nodes.lattice->node_count < 2000 + 41 * 41 + 16);

  Buffer<vec3> light(nodes.lattice->side_count(), vec3(0));
  for (uint32_t side = 0; side < light.size(); ++side) {
    const auto point = nodes.point_of(side, surfaces);
    if (point && point->normal.z > 0) light[side] = point->position + 2.0F;
  }
  request.precomputed = std::make_shared<PrecomputedLighting>(PrecomputedLighting{
      LightingKey(request), request.scene, {}, {}, std::make_shared<LatticeLight>(pack_light(nodes.lattice, light))});
  for_each_simd_target([&] {
    for (const bool is_exact : {true, false}) {
      request.settings.quality.shares_stored_light = !is_exact;
      const LinearImage image = light_of(request);
      float worst = 0;
      for (int i = 0; i < 90 * 90; ++i) {
        const ivec2 at(i % 90, i / 90);
        const vec3 stored =
            Normalisation(request.scene->bounds()).to_stored({(at.x + 0.5) / 90, 1 - (at.y + 0.5) / 90, 0});
        for (int c = 0; c < 3; ++c) worst = std::max(worst, std::abs(image[c].at(at.x, at.y) - stored[c] - 2));
      }
      CHECK(worst < (is_exact ? 0.01F : 0.033F));
    }
  });
}

TEST_CASE("relighting is the dot product of transfer and light, for grey and coloured transfer") {
  const auto lattice = std::make_shared<Lattice>();
  lattice->set_node_count(40);
  Random random(6);
  ColourHarmonics light{};
  for (Harmonics& channel : light) add_scaled(channel, lamp_harmonics(random.direction()), 0.7F);
  for (const size_t channels : {1, 3}) {
    Transfer transfer{lattice};
    std::vector<std::vector<Harmonics>> given(channels, std::vector<Harmonics>(lattice->side_count()));
    for (auto& sides : given) {
      for (Harmonics& side : std::span(sides).first(70)) side = cosine_lobe(random.direction());
      transfer.add_channel(sides, pool());
    }
    for_each_simd_target([&] {
      LatticeLight result;
      relight(transfer, light, result, pool());
      for (uint32_t side = 0; side < lattice->side_count(); ++side) {
        const uint32_t word = result.packed[side];
        const vec3 root = vec3(word & 1023, word >> 10 & 2047, word >> 21) / LatticeLight::kSteps;
        for (int c = 0; c < 3; ++c)
          CHECK(std::abs(root[c] * root[c] * result.max_value -
                         std::max(dot(given[c % channels][side], light[c]), 0.0F)) < 0.003F);
      }
    });
  }
}

}  // namespace durer::test
