// Everything that decides a picture. The window and the headless calls fill the same structs.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "renderer/environment/environment_map.h"
#include "renderer/picture/film.h"
#include "renderer/raster/job.h"
#include "renderer/scene/camera.h"
#include "renderer/scene/cutaway.h"
#include "renderer/scene/light.h"

namespace durer {

struct Mode;

/// The first row of the table of modes. A mode that is not prepared yet, or that declines, gives way to it.
const Mode& default_mode();

/// Auto is physically based for a material that its file gives so, and Blinn-Phong for the others.
enum class Shading { Auto, Pbr, BlinnPhong, Phong, Lambert, Gouraud, Flat };

enum class Preset { Basic, Interactive, Best };

/// The headlight and the studio rig turn with the camera; custom lights stay in the world.
enum class Rig { Headlight, Studio, Custom };

struct ToneCurveInfo {
  ToneCurve curve;
  const char* name;
  const char* label;
};
/// In the order of ToneCurve.
inline constexpr std::array kToneCurves{
    ToneCurveInfo{ToneCurve::None, "none", "None"}, ToneCurveInfo{ToneCurve::Reinhard, "reinhard", "Reinhard"},
    ToneCurveInfo{ToneCurve::Filmic, "filmic", "Filmic"}, ToneCurveInfo{ToneCurve::Neutral, "neutral", "PBR Neutral"}};

struct PointColouringInfo {
  PointColouring colouring;
  const char* name;
  const char* label;
};
/// In the order of PointColouring.
inline constexpr std::array kPointColourings{PointColouringInfo{PointColouring::File, "file", "The file's"},
                                             PointColouringInfo{PointColouring::Height, "height", "Height"},
                                             PointColouringInfo{PointColouring::Intensity, "intensity", "Intensity"},
                                             PointColouringInfo{PointColouring::Class, "class", "Class"}};

/// What trades time for looks.
struct Quality {
  int samples = 1;
  /// With kAdaptiveSamples of them, blocks of pixels stop taking samples once those agree.
  bool is_adaptive = false;
  /// With one sample: staircases in the finished picture are smoothed.
  bool smooths_edges = false;
  bool trilinear = false;
  bool contact_shading = false;
  /// Geometry may be off by up to a pixel, where the scene has detail levels.
  bool simplified = false;
  /// With that: how many pixels, in place of one.
  float tolerance = 1;
  /// Up to four neighbouring pixels in one triangle may share a value of stored light.
  bool shares_stored_light = false;
  /// Shadow maps and relit transfer are kept for as long as only the camera moves.
  bool reuses_light = false;

  bool operator==(const Quality&) const = default;
};

/// Of the global modes.
struct GlobalSettings {
  /// Directions from each node, for PRT and radiosity. 0 suits the scene.
  int node_samples = 0;
  /// For each pixel, in path tracing and photon mapping. 0 is the mode's own number.
  int path_samples = 0;
  /// Left out, the mode's own number.
  std::optional<int> bounces;
  int occlusion_passes = 2;
  /// Without this, PRT needs no rays.
  bool shadowed = true;
  bool denoise = true;
  /// Left out, it is found from where the eye is.
  std::optional<bool> indoors;

  bool operator==(const GlobalSettings&) const = default;
};

/// The closed space around the eye, which distant lights would leave dark.
struct Room {
  dvec3 lamp{0};
  /// The usual distance from the eye to its walls.
  double size = 0;

  bool operator==(const Room&) const = default;
};

struct HdrEnvironment {
  std::shared_ptr<const EnvironmentMap> map;
  double turn = 0;  ///< degrees about the up axis
  double strength = 1;
  bool is_backdrop = false;

  bool operator==(const HdrEnvironment&) const = default;
};

struct RenderSettings {
  const Mode* mode = &default_mode();
  Shading shading = Shading::Auto;
  Quality quality;
  Tone tone;
  Rig rig = Rig::Studio;
  std::vector<Light> lights;  ///< of the custom rig
  /// Left out, they are used, no brighter than suits the picture, unless other light has been chosen.
  std::optional<bool> file_lights;
  std::optional<Ambient> environment;  ///< replaces the rig's own ambient light
  HdrEnvironment hdr;                  ///< with a map, replaces both
  GlobalSettings global;
  std::optional<Room> room;  ///< set by settle_room()
  dvec3 up{0, 1, 0};
  Background background{{0.235F, 0.255F, 0.298F}, {0.090F, 0.098F, 0.118F}};
  bool transparent = false;
  bool shadows = false;
  /// A ground under the scene that shows nothing but its shadow.
  bool catches_shadows = false;
  Culling culling = Culling::Auto;
  /// Wireframes and edges always use the z-buffer.
  bool painter = false;
  bool edges = false;
  bool hidden_lines_shown = true;
  bool light_vectors = false;
  bool normal_vectors = false;
  bool grid = false;
  /// Lines are this many pixels wide, and points twice that.
  int pen_size = 1;
  /// Of a cloud's points, in pixels. With 0 they grow from that width until the cloud looks closed.
  int point_size = 0;
  PointColouring point_colouring = PointColouring::File;
  /// Eye-dome lighting, in the lit modes, of a scene that has a cloud with no normals.
  bool eye_dome = true;

  bool operator==(const RenderSettings&) const = default;
};

Quality quality_of(Preset preset);
RenderSettings settings_of(Preset preset);

struct Prepared;
struct Uniforms;

/// Makes a model's shader for one frame. The uniforms outlive it.
using ModelShader = std::function<std::unique_ptr<Shader>(const Uniforms&, const ViewVolume&)>;

struct Shot {
  std::shared_ptr<const Scene> scene;
  Camera camera;
  RenderSettings settings;
  ivec2 size{0};
  /// Until a global mode has this, the shot is drawn in the default mode.
  std::shared_ptr<const Prepared> prepared;
  Cutaway cutaway;
  /// Left out, the camera's own is fitted to the scene.
  std::optional<ViewVolume> volume;
  /// If given, one for each model, in place of the shading. An empty one leaves its model to the shading.
  std::shared_ptr<const std::vector<ModelShader>> shaders;

  /// An open section shows the insides of surfaces, whatever their materials say.
  [[nodiscard]] Culling culling() const {
    return settings.culling == Culling::Auto && cutaway.section && !cutaway.section->is_capped ? Culling::None
                                                                                               : settings.culling;
  }
  [[nodiscard]] double aspect() const { return static_cast<double>(size.x) / size.y; }
  bool operator==(const Shot&) const = default;
};

/// With the eye taken `step` of `steps` of the way round the up axis through the focal point.
Shot turned_shot(Shot shot, int step, int steps);

}  // namespace durer
