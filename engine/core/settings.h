// Everything that determines an image. The window and the headless calls fill in the same structs.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "renderer/environment/environment_map.h"
#include "renderer/post/film.h"
#include "renderer/raster/job.h"
#include "renderer/scene/camera.h"
#include "renderer/scene/cutaway.h"
#include "renderer/scene/light.h"

namespace durer {

struct Mode;

/// Returns the first row of the table of modes. It is the fallback for a mode whose lighting is not ready or whose
/// limits are exceeded.
const Mode& default_mode();

/// Auto is physically based for materials that the file defines that way, and Blinn-Phong for the others.
enum class Shading { Auto, Pbr, BlinnPhong, Phong, Lambert, Gouraud, Flat };

enum class Preset { Basic, Interactive, Best };

/// The headlight and the studio rig turn with the camera; custom lights stay in the world.
enum class Rig { Headlight, Studio, Custom };

struct ToneCurveInfo {
  ToneCurve curve;
  const char* name;
  const char* label;
};
/// The rows are in the order of ToneCurve.
inline constexpr std::array kToneCurves{
    ToneCurveInfo{ToneCurve::None, "none", "None"}, ToneCurveInfo{ToneCurve::Reinhard, "reinhard", "Reinhard"},
    ToneCurveInfo{ToneCurve::Filmic, "filmic", "Filmic"}, ToneCurveInfo{ToneCurve::Neutral, "neutral", "PBR Neutral"}};

/// The settings that trade speed for image quality.
struct Quality {
  int samples = 1;
  /// If `samples` is kAdaptiveSamples, blocks of pixels stop sampling once they converge.
  bool is_adaptive = false;
  /// Enables MLAA, which applies only if there is one sample.
  bool mlaa = false;
  bool trilinear = false;
  bool ssao = false;
  /// Enables LODs, whose error on screen may reach `tolerance`.
  bool uses_lods = false;
  /// The LOD error tolerance in pixels.
  float tolerance = 1;
  /// True if the caller fits frames to a time budget itself. Otherwise a view that has too many triangles saves time by
  /// skipping SSAO and MLAA.
  bool is_governed = false;
  /// The error that planar shading may make, in 8-bit steps. With 0, every pixel is shaded.
  float shading_tolerance = 0;
  /// Up to four neighbouring pixels in one triangle may share a value of stored light.
  bool shares_stored_light = false;
  /// Shadow maps and relit transfer are kept for as long as only the camera moves.
  bool reuses_light = false;

  bool operator==(const Quality&) const = default;
};

/// The settings of the global illumination modes.
struct GlobalSettings {
  /// The number of directions from each node in PRT and radiosity. With 0, it is chosen from the scene.
  int node_samples = 0;
  /// The number of paths for each pixel in path tracing and photon mapping. With 0, the mode's default is used.
  int path_samples = 0;
  /// If this is not set, the mode's default is used.
  std::optional<int> bounces;
  int occlusion_passes = 2;
  /// Unshadowed PRT needs no rays.
  bool shadowed = true;
  bool denoise = true;
  /// If this is not set, it is detected from the position of the eye.
  std::optional<bool> indoors;

  bool operator==(const GlobalSettings&) const = default;
};

/// The closed space around the eye, which distant lights would leave dark.
struct Room {
  dvec3 lamp{0};
  /// The median distance from the eye to the walls.
  double size = 0;

  bool operator==(const Room&) const = default;
};

struct HdrEnvironment {
  std::shared_ptr<const EnvironmentMap> map;
  double turn = 0;  ///< The rotation about the up axis, in degrees.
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
  std::vector<Light> lights;  ///< The lights of the custom rig.
  /// If this is not set, a file's lights are used with automatic exposure, unless other lighting has been chosen.
  std::optional<bool> file_lights;
  std::optional<Ambient> environment;  ///< If set, this replaces the rig's ambient light.
  HdrEnvironment hdr;                  ///< If this has a map, it replaces both kinds of ambient light.
  GlobalSettings global;
  std::optional<Room> room;  ///< settle_room() sets this.
  dvec3 up{0, 1, 0};
  Background background{{0.235F, 0.255F, 0.298F}, {0.090F, 0.098F, 0.118F}};
  bool transparent = false;
  /// Dims the built-in studio lighting as far as is needed to keep the palest material below white.
  bool protects_highlights = false;
  bool shadows = false;
  /// Enables the shadow catcher, a ground plane that shows only the scene's shadow.
  bool catches_shadows = false;
  Culling culling = Culling::Auto;
  /// Enables the painter's algorithm. Wireframes and edges always use the z-buffer.
  bool painter = false;
  bool edges = false;
  /// If this is set, feature edges are drawn, with creases that are sharper than this many degrees.
  std::optional<double> feature_angle;
  bool hidden_lines_shown = true;
  bool light_vectors = false;
  bool normal_vectors = false;
  bool grid = false;
  /// Lines are this many pixels wide, and points twice that.
  int line_width = 1;
  /// The size of a cloud's points in pixels. With 0, they grow from twice the line width until the cloud looks closed.
  int point_size = 0;

  /// Enables eye-dome lighting in the lit modes, if the scene has a cloud without normals.
  bool eye_dome = true;

  bool operator==(const RenderSettings&) const = default;
};

Quality quality_of(Preset preset);
RenderSettings settings_of(Preset preset);

struct FeatureEdges;
struct PrecomputedLighting;
struct Uniforms;

/// Creates a model's shader for one frame. The uniforms outlive the shader.
using ModelShader = std::function<std::unique_ptr<Shader>(const Uniforms&, const ViewVolume&)>;

struct RenderRequest {
  std::shared_ptr<const Scene> scene;
  Camera camera;
  RenderSettings settings;
  ivec2 size{0};
  /// Until a global mode has this, the request is drawn in the default mode.
  std::shared_ptr<const PrecomputedLighting> precomputed;
  Cutaway cutaway;
  /// If this is not set, the camera's view volume is fitted to the scene.
  std::optional<ViewVolume> volume;
  /// If given, there is one entry for each model, which replaces the shading model. An empty entry keeps it.
  std::shared_ptr<const std::vector<ModelShader>> shaders;
  /// A mesh that this does not cover is drawn without its feature edges.
  std::shared_ptr<const FeatureEdges> feature_edges;

  /// Returns the culling to use. An uncapped section shows the insides of surfaces, regardless of their materials.
  [[nodiscard]] Culling culling() const {
    return settings.culling == Culling::Auto && cutaway.section && !cutaway.section->is_capped ? Culling::None
                                                                                               : settings.culling;
  }
  [[nodiscard]] double aspect() const { return static_cast<double>(size.x) / size.y; }
  bool operator==(const RenderRequest&) const = default;
};

/// Returns the request with its camera orbited `step` / `steps` of a turn about the up axis through the focal point.
RenderRequest turned_request(RenderRequest request, int step, int steps);

}  // namespace durer
