// The table of modes. A new one is a file in engine/modes and a row in modes.cpp; other code asks the table.
#pragma once

#include <span>
#include <string_view>

#include "engine/settings.h"

namespace durer {

class Drawing;
class Preparation;
struct Recipe;

/// What --samples counts.
enum class SampleUse { AntiAliasing, Paths, NodeDirections };

struct Mode {
  const char* name;   ///< on the command line and in the library
  const char* label;  ///< in the overlay
  const char* hint = nullptr;
  /// The function key that chooses it; 0 for none.
  int function_key = 0;
  /// Whether it has a button of its own, outside the menu.
  bool is_common = false;

  std::unique_ptr<Drawing> (*make_drawing)() = nullptr;
  /// A global mode has these two. `describe` copies into the recipe whatever `prepare` depends on.
  void (*describe)(const Shot&, Recipe&) = nullptr;
  void (*prepare)(Preparation&) = nullptr;

  bool textures = true;
  bool lit = true;
  /// Whether RenderSettings::shading, and shadow maps, apply.
  bool uses_shading = false;
  /// Whether it draws edges and no faces.
  bool is_wireframe = false;
  /// Too slow for a moving camera, which shows the default mode instead.
  bool is_traced = false;
  /// Whether its preparation is a transfer that .prt files hold.
  bool bakes = false;
  /// Whether it is prepared quickly enough to follow an object that is being dragged.
  bool follows_objects = false;
  /// Whether a lamp can stand inside a room.
  bool takes_point_lights = false;
  /// Whether its lamps always cast shadows, and its sky never.
  bool shadows_lamps_only = false;

  SampleUse samples = SampleUse::AntiAliasing;
  int default_paths = 0;  ///< for each pixel, with SampleUse::Paths
  int default_bounces = 0;
  int most_bounces = 32;  ///< that the overlay offers

  [[nodiscard]] bool is_global() const { return prepare != nullptr; }
};

std::span<const Mode* const> all_modes();
/// Null if there is none.
const Mode* find_mode(std::string_view name);
/// The mode that uses the shading, with or without textures.
const Mode& shading_mode(bool textures);
/// The mode that .prt files are for.
const Mode& baking_mode();

int bounces_of(const RenderSettings& settings);
/// Whether all of a shot's samples are taken in one pass.
bool samples_adaptively(const RenderSettings& settings);
int passes_of(const RenderSettings& settings);
/// The setting that --samples stands for in the settings' mode.
int& samples_of(RenderSettings& settings);

}  // namespace durer
