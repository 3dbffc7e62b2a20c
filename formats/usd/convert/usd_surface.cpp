#include "formats/usd/convert/usd_surface.h"

#include <cmath>

namespace durer {
namespace {

/// Connections may form a ring, and no real chain is this long.
constexpr int kLongestConnection = 32;

/// What an input is connected to in the end: a shader's output, or else a value.
struct UsdSource {
  const UsdPrim* shader = nullptr;
  std::string output;
  UsdAttribute attribute;
};

class SurfaceReader {
 public:
  SurfaceReader(const UsdStage& stage, const UsdPrim& material, const std::string& file, Warnings& warnings)
      : stage_(stage), material_(material), file_(file), warnings_(warnings) {}

  std::optional<UsdSurface> read() {
    constexpr std::array<std::pair<const char*, float>, kUsdInputs> kDefaults{{{"diffuseColor", 0.18F},
                                                                               {"emissiveColor", 0},
                                                                               {"useSpecularWorkflow", 0},
                                                                               {"specularColor", 0},
                                                                               {"metallic", 0},
                                                                               {"roughness", 0.5F},
                                                                               {"clearcoat", 0},
                                                                               {"clearcoatRoughness", 0.01F},
                                                                               {"opacity", 1},
                                                                               {"opacityThreshold", 0},
                                                                               {"ior", 1.5F},
                                                                               {"normal", 0},
                                                                               {"occlusion", 1}}};
    const UsdPrim* shader = nullptr;
    for (const char* output : {"outputs:mtlx:surface", "outputs:surface"}) {
      const UsdPrim* found = source_of(material_, output).shader;
      if (found != nullptr && id_of(*found).find("UsdPreviewSurface") != std::string::npos) shader = found;
    }
    if (shader == nullptr) {
      const bool is_materialx = !material_.properties_under("outputs:mtlx").empty();
      warn("surface",
           is_materialx ? "is MaterialX, which is not supported" : "has no UsdPreviewSurface, and is not used");
      return std::nullopt;
    }
    UsdSurface surface;
    for (size_t i = 0; i < surface.size(); ++i)
      surface[i] = read_input(*shader, kDefaults[i].first, kDefaults[i].second);
    if (input_of(*shader, "displacement").shader != nullptr)
      warn("displacement", "has a displacement map, which is not applied");
    return surface;
  }

 private:
  void warn(std::string_view kind, const std::string& text) {
    warnings_.add(kind, file_, 0, "the material " + in_quotes(material_.name) + " " + text);
  }
  [[nodiscard]] std::string id_of(const UsdPrim& shader) const { return stage_.token(shader, "info:id"); }

  /// Follows connections through the inputs and outputs of materials and node graphs.
  [[nodiscard]] UsdSource source_of(const UsdPrim& prim, const std::string& property) const {
    UsdSource source{&prim, property};
    for (int step = 0; step < kLongestConnection; ++step) {
      if (const UsdAttribute own = source.shader->attribute(source.output)) source.attribute = own;
      const std::vector<std::string> targets = source.shader->targets(source.output);
      source.shader = targets.empty() ? nullptr : stage_.prim_at(targets.front());
      if (source.shader == nullptr) break;
      source.output = targets.front().substr(targets.front().find('.') + 1);
      if (source.shader->type == "Shader" && !source.output.starts_with("inputs:")) return source;
    }
    return {.attribute = source.attribute};
  }
  [[nodiscard]] UsdSource input_of(const UsdPrim& shader, const std::string& name) const {
    return source_of(shader, "inputs:" + name);
  }
  [[nodiscard]] UsdValuePointer value_of(const UsdPrim& shader, const std::string& name) const {
    return input_of(shader, name).attribute.at(stage_.start);
  }

  /// A single number fills every component.
  static vec4 floats_of(const UsdValue& value, const vec4& fallback) {
    constexpr double kLargestInput = 1e9;
    const dvec4 given = value.width == 1 && !value.numbers.empty() ? dvec4(value.number(0)) : value.vector(0, fallback);
    return glm::all(glm::lessThan(glm::abs(given), dvec4(kLargestInput))) ? vec4(given) : fallback;
  }

  void read_coordinates(const UsdPrim& shader, UsdTexture& texture) const {
    mat3 transform(1);
    const UsdPrim* source = input_of(shader, "st").shader;
    for (int step = 0;
         source != nullptr && id_of(*source).find("UsdTransform2d") != std::string::npos && step < kLongestConnection;
         ++step) {
      const vec4 scale = floats_of(*value_of(*source, "scale"), vec4(1));
      const float angle = glm::radians(floats_of(*value_of(*source, "rotation"), vec4(0)).x);
      transform *= mat3(vec3(std::cos(angle), std::sin(angle), 0) * scale.x,
                        vec3(-std::sin(angle), std::cos(angle), 0) * scale.y,
                        vec3(vec2(floats_of(*value_of(*source, "translation"), vec4(0))), 1));
      source = input_of(*source, "in").shader;
    }
    if (std::isfinite(glm::determinant(transform))) texture.transform = glm::mat3x2(transform);
    if (source != nullptr) texture.primvar = value_of(*source, "varname")->text("st");
  }

  UsdTexture read_texture(const UsdSource& source, const UsdAttribute& image) {
    const UsdPrim& shader = *source.shader;
    const auto wrap = [&](const char* name) {
      const std::string mode = value_of(shader, name)->text();
      if (mode == "black") warn("black border", "has a texture with a black border, which is drawn as clamped");
      return mode == "clamp" || mode == "black" ? Wrap::Clamp : mode == "mirror" ? Wrap::Mirror : Wrap::Repeat;
    };
    UsdTexture texture{.asset = image.at(stage_.start)->text(),
                       .named_in = &image.file(),
                       .sampler = {{wrap("wrapS"), wrap("wrapT")}},
                       .scale = floats_of(*value_of(shader, "scale"), vec4(1)),
                       .bias = floats_of(*value_of(shader, "bias"), vec4(0)),
                       .colour_space = value_of(shader, "sourceColorSpace")->text()};
    for (int channel = 0; channel < 4; ++channel) {
      if (source.output == std::string("outputs:") + "rgba"[channel]) texture.channel = channel;
    }
    read_coordinates(shader, texture);
    constexpr std::string_view kTileMark = "<UDIM>";
    if (const size_t mark = texture.asset.find(kTileMark); mark != std::string::npos) {
      warn("udim", "has UDIM tiles, of which only 1001 is used");
      texture.asset.replace(mark, kTileMark.size(), "1001");
    }
    return texture;
  }

  UsdInput read_input(const UsdPrim& shader, const char* name, float fallback) {
    const UsdSource source = input_of(shader, name);
    UsdInput input{floats_of(*source.attribute.at(stage_.start), vec4(fallback))};
    if (source.attribute.varies()) warn("animated material", "is animated, but keeps its first values");
    if (source.shader == nullptr) return input;
    const std::string id = id_of(*source.shader);
    const UsdAttribute image = input_of(*source.shader, "file").attribute;
    if (id.find("UsdPrimvarReader") != std::string::npos) {
      input.primvar = value_of(*source.shader, "varname")->text();
    } else if (id.find("UsdUVTexture") == std::string::npos) {
      warn("shader", "uses the shader " + in_quotes(id) + ", which is not supported");
    } else if (!image.at(stage_.start)->text().empty()) {
      input.texture = read_texture(source, image);
    }
    const vec4 spare = floats_of(*value_of(*source.shader, "fallback"), vec4(input.value, input.value.x));
    input.value = input.texture && input.texture->channel ? vec3(spare[*input.texture->channel]) : vec3(spare);
    return input;
  }

  const UsdStage& stage_;
  const UsdPrim& material_;
  const std::string& file_;
  Warnings& warnings_;
};

}  // namespace

std::optional<UsdSurface> read_usd_surface(const UsdStage& stage, const UsdPrim& material, const std::string& file,
                                           Warnings& warnings) {
  return SurfaceReader(stage, material, file, warnings).read();
}

}  // namespace durer
