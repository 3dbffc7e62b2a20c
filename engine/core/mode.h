// The description of a render mode. The modes themselves are in engine/modes.
#pragma once

#include "engine/core/settings.h"

namespace durer {

class BakeStorage;
class Drawing;
class PrecomputeJob;
struct LightingKey;

/// The quantity that --samples sets in a mode.
enum class SampleUse { AntiAliasing, Paths, NodeDirections };

struct Mode {
  const char* name;   ///< The name on the command line and in the library.
  const char* label;  ///< The name in the overlay.
  const char* hint = nullptr;
  /// The function key that selects the mode, or 0 for none.
  int function_key = 0;
  /// True if the mode has its own button outside the menu.
  bool is_common = false;

  /// True if the mode shows one property of the surfaces, and is listed with the others that do.
  bool is_channel = false;
  std::unique_ptr<Drawing> (*make_drawing)() = nullptr;
  /// A global illumination mode has these two. `describe` copies into the key whatever `precompute` depends on.
  void (*describe)(const RenderRequest&, LightingKey&) = nullptr;
  void (*precompute)(PrecomputeJob&) = nullptr;
  /// This is null unless the precomputed lighting can be stored in files.
  const BakeStorage* bake_storage = nullptr;

  /// Adds to the overlay the switch between shadowed and unshadowed lighting.
  bool has_unshadowed_form = false;
  bool textures = true;
  bool lit = true;
  /// True if RenderSettings::shading and shadow maps apply.
  bool uses_shading = false;
  /// True if Gaussian splats are blended. Otherwise their centres are drawn as points.
  bool draws_splats = false;
  /// True if the mode draws edges and no faces.
  bool is_wireframe = false;
  /// True if the mode traces camera rays. It is too slow for a moving camera, which shows the default mode instead.
  bool is_traced = false;

  /// True if precomputation is fast enough to follow an object that is being dragged.
  bool follows_objects = false;
  /// True if the mode supports a point light inside a room.
  bool takes_point_lights = false;
  /// True if punctual lights always cast shadows in this mode, and the sky never does.
  bool shadows_lamps_only = false;

  SampleUse samples = SampleUse::AntiAliasing;
  int default_paths = 0;  ///< The default number of paths for each pixel, with SampleUse::Paths.
  int default_bounces = 0;
  int max_bounces = 32;  ///< The maximum number of bounces that the overlay offers.

  [[nodiscard]] bool is_global() const { return precompute != nullptr; }
};

int bounces_of(const RenderSettings& settings);
/// Returns true if all of a request's samples are taken adaptively in one pass.
bool samples_adaptively(const RenderSettings& settings);
int passes_of(const RenderSettings& settings);
/// Returns the setting that --samples controls in the current mode.
int& samples_of(RenderSettings& settings);

}  // namespace durer
