#include "app/render/preparation.h"

#include "app/render/light_rig.h"
#include "app/render/modes.h"
#include "app/render/transfer_cache.h"
#include "renderer/io/files.h"
#include "renderer/io/prt_file.h"
#include "renderer/lighting/occlusion.h"
#include "renderer/lighting/radiosity.h"

namespace durer {
namespace {

/// Rays for a first rough bake, which take well under a second.
constexpr int kDraftRays = 1'500'000;

/// The ray methods all need the same.
Mode mode_to_prepare(Mode mode) { return info_of(mode).method == Method::Traced ? Mode::Raytrace : mode; }

class Preparation {
 public:
  Preparation(const Shot& shot, ThreadPool& pool, Progress& progress, const PreparationAids& aids)
      : shot_(shot), pool_(pool), progress_(progress), aids_(aids), made_{Recipe(shot)}, surfaces_(shot.scene) {
    if (shot.prepared && have_same_surfaces(*shot.prepared->recipe.scene, *shot.scene))
      made_.rays = shot.prepared->rays;
  }

  std::shared_ptr<const Prepared> run() && {
    switch (made_.recipe.settings.mode) {
      case Mode::Prt: make_transfer(); break;
      case Mode::Occlusion: make_occlusion(); break;
      case Mode::Radiosity: make_radiosity(); break;
      default: make_rays(1);
    }
    return std::make_shared<Prepared>(std::move(made_));
  }

 private:
  void make_rays(float until) {
    progress_.begin_stage("Preparing for rays", until);
    if (!made_.rays) made_.rays = std::make_shared<RayScene>(shot_.scene, pool_, progress_);
  }

  SitedLattice make_lattice(float until) {
    progress_.begin_stage("Subdividing", until);
    // A model with more triangles has more corners to shade. Occlusion is too soft to need as many nodes.
    const uint32_t grid_nodes =
        std::clamp(surfaces_.count(), 30'000U, 100'000U) * (shot_.settings.mode == Mode::Occlusion ? 1 : 2);
    return lay_lattice(surfaces_, grid_nodes, pool_, progress_);
  }

  void keep(Transfer transfer) { made_.transfer = std::make_shared<Transfer>(std::move(transfer)); }
  void show_draft() const { aids_.show_draft(std::make_shared<Prepared>(made_)); }

  void make_transfer() {
    const BakeOptions& options = made_.recipe.bake;
    if (aids_.cache == nullptr || !options.shadowed) return bake(options);
    const Fingerprint print = fingerprint_of(surfaces_, progress_);
    if (std::optional<Transfer> found = aids_.cache->find(print, options)) return keep(std::move(*found));
    bake(options);
    aids_.cache->store(print, options, *made_.transfer);
  }

  void bake(const BakeOptions& options) {
    constexpr float kStart = 0.03F;
    const SitedLattice nodes = make_lattice(0.01F);
    if (!options.shadowed || aids_.show_draft) {
      progress_.begin_stage("Projecting normals", 0.012F);
      keep(unshadowed_transfer(surfaces_, nodes, pool_, progress_));
    }
    if (!options.shadowed) return;
    if (aids_.show_draft) show_draft();
    make_rays(kStart);

    const int samples = options.samples > 0 ? options.samples : default_bake_samples(*nodes.lattice);
    std::vector<std::pair<int, int>> rounds;
    const int first = std::max(kDraftRays / static_cast<int>(nodes.lattice->node_count), 16);
    for (int draft = first; aids_.show_draft && draft * 4 <= samples; draft *= 5)
      rounds.emplace_back(draft, rounds.empty() ? 0 : options.bounces);
    rounds.emplace_back(samples, options.bounces);
    double total = 0;
    for (const auto& round : rounds) total += round.first;
    double start = kStart;
    for (const auto& [round_samples, bounces] : rounds) {
      const double end = start + (1 - kStart) * round_samples / total;
      progress_.begin_part(std::exchange(start, end), end);
      keep(bake_transfer({*made_.rays, nodes, pool_, progress_, options.reach}, round_samples, bounces));
      if (round_samples != samples) show_draft();
    }
  }

  void make_occlusion() {
    const SitedLattice nodes = make_lattice(0.1F);
    progress_.begin_part(0.1, 1);
    const BakeOptions& options = made_.recipe.bake;
    keep(occlusion_transfer(surfaces_, nodes, {options.bounces, shot_.settings.global.occlusion_passes, options.reach},
                            pool_, progress_));
  }

  void make_radiosity() {
    const SitedLattice nodes = make_lattice(0.02F);
    make_rays(0.05F);
    progress_.begin_part(0.05, 1);
    RadiosityOptions options{{}, sky_of(shot_.settings), made_.recipe.bake.samples, made_.recipe.bake.bounces};
    place_lights(shot_.settings, shot_.camera, options.lamps);
    move_to_shading_space(options.lamps, Normalisation(shot_.scene->bounds()));
    std::function<void(LatticeLight)> on_draft;
    if (aids_.show_draft) {
      on_draft = [&](LatticeLight draft) {
        made_.light = std::make_shared<LatticeLight>(std::move(draft));
        show_draft();
      };
    }
    made_.light =
        std::make_shared<LatticeLight>(solve_radiosity({*made_.rays, nodes, pool_, progress_}, options, on_draft));
  }

  const Shot& shot_;
  ThreadPool& pool_;
  Progress& progress_;
  const PreparationAids& aids_;
  Prepared made_;
  Surfaces surfaces_;
};

}  // namespace

Recipe::Recipe(const Shot& shot) : scene(shot.scene) {
  const RenderSettings& given = shot.settings;
  settings.mode = mode_to_prepare(given.mode);
  if (info_of(given.mode).method != Method::Lattice) return;
  bake.bounces = bounces_of(given);
  bake.samples = given.mode == Mode::Occlusion ? 0 : given.global.node_samples;
  bake.shadowed = given.mode != Mode::Prt || given.global.shadowed;
  if (given.mode == Mode::Occlusion) settings.global.occlusion_passes = given.global.occlusion_passes;
  if (given.mode == Mode::Radiosity) {
    settings.rig = given.rig;
    settings.lights = given.lights;
    settings.environment = given.environment;
    settings.hdr = {given.hdr.map, given.hdr.turn, given.hdr.strength};
    settings.up = given.up;
    if (given.rig != Rig::Custom) settings.room = given.room;
  } else if (given.room) {
    // A power of two, so that a step across the room does not call for a new bake.
    const double wanted = 0.4 * given.room->size / Normalisation(scene->bounds()).scale;
    bake.reach = static_cast<float>(std::exp2(std::round(std::log2(std::max(wanted, 1e-6)))));
  }
}

bool Recipe::operator==(const Recipe& other) const {
  return settings == other.settings && bake == other.bake && have_same_surfaces(*scene, *other.scene);
}

bool Prepared::serves(const Shot& shot) const {
  if (recipe.settings.mode != mode_to_prepare(shot.settings.mode)) return false;
  return (transfer || light ? have_same_models : have_same_surfaces)(*recipe.scene, *shot.scene);
}

std::shared_ptr<const Prepared> prepare(const Shot& shot, ThreadPool& pool, Progress& progress,
                                        const PreparationAids& aids) {
  return Preparation(shot, pool, progress, aids).run();
}

std::shared_ptr<const Prepared> load_transfer(const Shot& shot, const std::filesystem::path& path, Progress& progress) {
  progress.begin_stage("Reading the bake", 1);
  const std::string bytes = read_whole_file(path);
  Transfer transfer = decode_prt(bytes, display_name(path), fingerprint_of(Surfaces(shot.scene), progress));
  return std::make_shared<Prepared>(Prepared{Recipe(shot), nullptr, std::make_shared<Transfer>(std::move(transfer))});
}

void save_transfer(const Prepared& prepared, const std::filesystem::path& path, Progress& progress) {
  write_file(path, encode_prt(*prepared.transfer, fingerprint_of(Surfaces(prepared.recipe.scene), progress)));
}

}  // namespace durer
