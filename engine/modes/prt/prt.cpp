// Precomputed radiance transfer: baked once by rays, and relit for each frame.
#include "engine/modes/prt/bake_files.h"
#include "engine/modes/prt/transfer_cache.h"
#include "engine/modes/stored_light.h"
#include "formats/image/image_reader.h"

namespace durer {
namespace {

void describe_transfer(const RenderRequest& request, LightingKey& key) {
  const GlobalSettings& global = request.settings.global;
  key.settings.global = {
      .node_samples = global.node_samples, .bounces = bounces_of(request.settings), .shadowed = global.shadowed};
  describe_max_distance(request, key);
}

struct BakeRound {
  int samples;
  int bounces;
};

/// Plans the rounds of a bake: drafts, each with a few times more samples than the last, and then the final bake.
std::vector<BakeRound> rounds_for(const BakeOptions& options, const Lattice& lattice, bool with_drafts) {
  constexpr int kDraftRays = 1'500'000;  // This many rays take well under a second.
  constexpr int kMinSamples = 16;
  constexpr int kGrowth = 5;
  const int samples = options.samples > 0 ? options.samples : default_bake_samples(lattice);
  std::vector<BakeRound> rounds;
  const int first = std::max(kDraftRays / std::max(static_cast<int>(lattice.node_count), 1), kMinSamples);
  for (int draft = first; with_drafts && draft <= samples / (kGrowth - 1); draft *= kGrowth)
    rounds.push_back({draft, rounds.empty() ? 0 : options.bounces});
  rounds.push_back({samples, options.bounces});
  return rounds;
}

void bake_in_rounds(PrecomputeJob& work, const Surfaces& surfaces) {
  constexpr float kRaysReady = 0.03F;
  const BakeOptions options = bake_options_of(work.made.key);
  const SitedLattice nodes = make_lattice(work, surfaces, 2, 0.01F);
  if (!options.shadowed || work.wants_drafts()) {
    work.progress.begin_stage("Projecting normals", 0.012F);
    work.made.transfer = std::make_shared<Transfer>(unshadowed_transfer(surfaces, nodes, work.pool, work.progress));
  }
  if (!options.shadowed) return;
  if (work.wants_drafts()) work.show_draft();
  work.make_rays(surfaces, kRaysReady);

  const std::vector<BakeRound> rounds = rounds_for(options, *nodes.lattice, work.wants_drafts());
  double total = 0;
  for (const BakeRound& round : rounds) total += round.samples;
  double start = kRaysReady;
  for (const BakeRound& round : rounds) {
    const double end = start + (1 - kRaysReady) * round.samples / total;
    work.progress.begin_part(std::exchange(start, end), end);
    work.made.transfer = std::make_shared<Transfer>(
        bake_transfer({*work.made.rays, nodes, work.pool, work.progress, options.reach}, round.samples, round.bounces));
    if (&round != &rounds.back()) work.show_draft();
  }
}

void precompute_transfer(PrecomputeJob& work) {
  const Surfaces surfaces = flat_surfaces(work);
  const BakeOptions options = bake_options_of(work.made.key);
  if (work.options.cache_folder.empty() || !options.shadowed) return bake_in_rounds(work, surfaces);
  const TransferCache cache(work.options.cache_folder);
  const Fingerprint print = fingerprint_of(surfaces, decode_with_stb, work.progress);
  if (std::optional<Transfer> found = cache.find(print, options)) {
    work.made.transfer = std::make_shared<Transfer>(std::move(*found));
    return;
  }
  bake_in_rounds(work, surfaces);
  cache.store(print, options, *work.made.transfer);
}

const PrtFiles kPrtFiles;

}  // namespace

extern const Mode kPrtMode{.name = "prt",
                           .label = "PRT",
                           .hint = "Soft shadows and colour bleeding, baked once. The lights stay free to move",
                           .function_key = 2,
                           .make_drawing = make_stored_light_drawing,
                           .describe = describe_transfer,
                           .precompute = precompute_transfer,
                           .bake_storage = &kPrtFiles,
                           .has_unshadowed_form = true,
                           .samples = SampleUse::NodeDirections,
                           .default_bounces = 3};

}  // namespace durer
