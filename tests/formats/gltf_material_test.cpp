// glTF's materials, textures, lights, cameras and compression, against what its specification says of them.
#include <meshoptimizer.h>

#include "engine/modes/table.h"
#include "engine/scene/camera_request.h"
#include "engine/scene/scene_state.h"
#include "formats/files/data_uri.h"
#include "formats/image/image_writer.h"
#include "tests/formats/gltf_builder.h"
#include "tests/support/lighting.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

using nlohmann::json;

/// The unit square, with one material and one image.
struct TexturedSquare : GltfBuilder {
  explicit TexturedSquare(const char* material, const Image& image = four_colours()) {
    square()["material"] = 0;
    document["materials"] = json::array({json::parse(material)});
    document["images"] = {{{"bufferView", view(encode_png(image.view()))}}};
    document["textures"] = {{{"source", 0}, {"sampler", 0}}};
    document["samplers"] = json::array({json::object()});
  }

  json& primitive() { return document["meshes"][0]["primitives"][0]; }
  /// Renders only the emission, with the rasteriser and with the ray tracer, which each have their own sampler.
  [[nodiscard]] std::array<Image, 2> glows() const {
    const auto in = [&](const char* mode) {
      RenderRequest request = request_under_sky(open(), unit_square_camera(), {64, 64}, find_mode(mode), 0);
      request.settings.transparent = false;
      request.settings.shading = Shading::Auto;
      Progress progress;
      return draw(completed(request, pool(), progress));
    };
    return {in("textured"), in("raytrace")};
  }
};

constexpr const char* kGlowing = R"({"emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 0,
    "extensions": {"KHR_texture_transform": {"scale": [2, 2]}}}})";

}  // namespace

TEST_CASE("each glTF texture has its own transform, sampler and set of coordinates") {
  TexturedSquare file(kGlowing);
  const auto check = [&](double x, double y, Rgba expected) {
    for (const Image& image : file.glows()) CHECK(distance(pixel_at(image, x, y), expected) <= 2);
  };
  check(0.62, 0.88, kRed);
  file.document["samplers"][0] = {{"wrapS", 33648}, {"wrapT", 33071}};
  check(0.62, 0.88, kGreen);
  check(0.88, 0.88, kRed);
  check(0.12, 0.38, kBlue);

  json& texture = file.document["materials"][0]["emissiveTexture"];
  texture["extensions"]["KHR_texture_transform"] = {{"rotation", kPi / 2}, {"offset", {0, 1}}};
  check(0.25, 0.75, kBlue);
  check(0.75, 0.75, kRed);
  texture = {{"index", 0}, {"texCoord", 3}};
  file.primitive()["attributes"]["TEXCOORD_3"] = file.floats("VEC2", std::vector(12, 0.75F));
  check(0.25, 0.75, kYellow);
}

TEST_CASE("a nearest sampler keeps hard edges") {
  TexturedSquare file(R"({"emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 0}})", four_colours(2));
  CHECK(distance(pixel_at(file.glows()[0], 0.45, 0.55), kRed) > 50);
  file.document["samplers"][0]["magFilter"] = 9728;
  for (const Image& image : file.glows()) CHECK(distance(pixel_at(image, 0.45, 0.55), kRed) <= 1);
}

TEST_CASE("an opaque glTF material ignores its texture's alpha, at every level") {
  Image image({2, 2}, pack_rgba(255, 0, 0, 0));
  image.at(0, 0) = image.at(1, 1) = kGreen;
  const Asset asset = TexturedSquare(R"({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})", image).open();
  CHECK(distance(asset.materials.at(0).diffuse_map.texture->level(1).at(0, 0) | pack_rgba(0, 0, 0),
                 pack_rgba(188, 188, 0)) <= 1);
}

TEST_CASE("the alpha of glTF's vertex colours counts, except where the material is opaque") {
  TexturedSquare file(R"({"extensions": {"KHR_materials_unlit": {}}})");
  std::vector<float> colours;
  for (int i = 0; i < 6; ++i) colours.insert(colours.end(), {0, 1, 0, 0.4F});
  file.primitive()["attributes"]["COLOR_0"] = file.floats("VEC4", colours);
  for (const Image& image : file.glows()) CHECK(pixel_at(image, 0.5, 0.3) == kGreen);
  file.document["materials"][0]["alphaMode"] = "MASK";
  for (const Image& image : file.glows()) CHECK(pixel_at(image, 0.5, 0.3) == kMagenta);
  file.document["materials"][0]["alphaMode"] = "BLEND";
  for (const Image& image : file.glows())
    CHECK(distance(pixel_at(image, 0.5, 0.3), pack_rgba(linear_to_srgb(vec3(0.6F, 0.4F, 0.6F)))) <= 2);
}

TEST_CASE("the back of a glTF material shows only if it is double-sided, and an empty image is explained") {
  TexturedSquare file(R"({"extensions": {"KHR_materials_unlit": {}}})");
  file.document["nodes"] = {{{"mesh", 0}, {"rotation", {0, 1, 0, 0}}, {"translation", {1, 0, 0}}}};
  for (const Image& image : file.glows()) CHECK(pixel_at(image, 0.5, 0.3) == kMagenta);
  const Folder folder;
  const std::string name = folder.write("a.glb", file.glb());
  CHECK(contains(run_durer({name, "--resolution=64,64", "--output=-"}).err, "--cull=none"));
  CHECK(run_durer({name, "--resolution=64,64", "--output=-", "--cull=none"}).err.empty());
  file.document["materials"][0]["doubleSided"] = true;
  for (const Image& image : file.glows()) CHECK(pixel_at(image, 0.5, 0.3) == kWhite);
}

TEST_CASE("glTF's layers are read, and those of no strength are left out") {
  const auto read = [](const char* extensions) {
    TexturedSquare file("{}");
    file.document["materials"][0]["extensions"] = json::parse(extensions);
    return *file.open().materials.at(0).pbr;
  };
  CHECK_FALSE(read(R"({"KHR_materials_clearcoat": {}, "KHR_materials_sheen": {}, "KHR_materials_specular": {},
      "KHR_materials_transmission": {}, "KHR_materials_iridescence": {}, "KHR_materials_anisotropy": {}})")
                  .has_layers());
  const PbrMaterial all =
      read(R"({"KHR_materials_clearcoat": {"clearcoatFactor": 0.5, "clearcoatRoughnessTexture": {"index": 0}},
      "KHR_materials_transmission": {"transmissionFactor": 1}, "KHR_materials_ior": {"ior": 2},
      "KHR_materials_volume": {"thicknessFactor": 3, "attenuationDistance": 2, "attenuationColor": [0.25, 1, 1]},
      "KHR_materials_iridescence": {"iridescenceFactor": 1}})");
  CHECK((all.clearcoat.value().weight.factor == 0.5F && all.clearcoat.value().roughness.map &&
         all.clearcoat.value().roughness.channel == 1));
  CHECK((all.ior == 2 && all.volume.value().stops_per_unit() == vec3(-1, 0, 0)));
  CHECK(all.iridescence.value().thickness.offset + all.iridescence.value().thickness.factor == 400);
}

TEST_CASE("specular-glossiness metal has its specular colour, in either shading") {
  const TexturedSquare file(R"({"extensions": {"KHR_materials_pbrSpecularGlossiness":
      {"diffuseFactor": [0, 0, 0, 1], "specularFactor": [0.9, 0.6, 0.2], "glossinessFactor": 0.9}}})");
  for (const Shading shading : {Shading::Auto, Shading::BlinnPhong}) {
    RenderRequest request = request_under_sky(file.open(), unit_square_camera(), {8, 8}, find_mode("textured"), 1);
    request.settings.shading = shading;
    CHECK(glm::distance(mean_of(light_of(request)), vec3(0.9, 0.6, 0.2)) < 0.03);
  }
}

TEST_CASE("glTF faces with no normals are flat") {
  GltfBuilder file;
  const int roof = file.floats("VEC3", {0, 0, 0, 0.5F, 0, 0.1F, 0.5F, 1, 0.1F, 0.5F, 0, 0.1F, 1, 0, 0, 0.5F, 1, 0.1F});
  file.document["meshes"] = {{{"primitives", {{{"attributes", {{"POSITION", roof}}}}}}}};
  const Image normals = draw_unit_square(file.open(), find_mode("normals"));
  CHECK(pixel_at(normals, 0.47, 0.2) == pixel_at(normals, 0.15, 0.1));
  CHECK(distance(pixel_at(normals, 0.47, 0.2), pixel_at(normals, 0.53, 0.2)) > 20);
}

TEST_CASE("a variant replaces the materials that it maps") {
  TexturedSquare file(R"({"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}})");
  file.document["materials"].push_back(json::parse(R"({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})"));
  file.document["extensions"]["KHR_materials_variants"]["variants"] = {{{"name", "plain"}}, {{"name", "bright"}}};
  file.primitive()["extensions"]["KHR_materials_variants"]["mappings"] = {{{"material", 1}, {"variants", {1}}}};
  const auto image_of = [&](const char* variant, size_t warnings) {
    SceneState state(pool());
    state.overrides.variant = variant;
    CHECK(state.open(scene_of(file.open())).size() == warnings);
    return draw(state.request(unit_square_camera(), {.mode = find_mode("unlit")}, {64, 64}));
  };
  CHECK(shows_four_colours(image_of("bright", 0)));
  CHECK(pixel_at(image_of("plain", 0), 0.75, 0.25) == kRed);
  CHECK(pixel_at(image_of("other", 1), 0.75, 0.25) == kRed);
}

TEST_CASE("glTF's lights have its units and cones, and its cameras their views") {
  TexturedSquare file(
      R"({"pbrMetallicRoughness": {"metallicFactor": 0}, "extensions": {"KHR_materials_specular": {"specularFactor": 0}}})");
  file.document["extensions"]["KHR_lights_punctual"]["lights"] = {
      {{"type", "spot"}, {"intensity", 2 * kPi}, {"spot", {{"innerConeAngle", 0.1}, {"outerConeAngle", 0.15}}}}};
  file.document["cameras"] = {{{"type", "orthographic"}, {"orthographic", {{"ymag", 0.5}}}},
                              {{"type", "perspective"}, {"name", "Wide"}, {"perspective", {{"yfov", kPi / 2}}}}};
  file.document["nodes"] = json::parse(R"([{"mesh": 0}, {"camera": 1, "translation": [0, 0, 7]},
      {"camera": 0, "translation": [0.5, 0.5, 2], "extensions": {"KHR_lights_punctual": {"light": 0}}}])");
  RenderRequest request = request_under_sky(file.open(), {}, {32, 32}, find_mode("textured"), 0);
  request.camera =
      camera_for(with_file_camera({.file_camera = 0}, *request.scene), request.scene->bounds(), {0, 1, 0}, 1);
  request.settings.shading = Shading::Auto;
  CHECK(mean_of(light_of(request)) == vec3(0));
  request.settings.file_lights = true;
  CHECK(mean_of(light_of(request), vec2(0.45F), vec2(0.55F)).g == Approx(0.5).epsilon(0.01));
  CHECK(mean_of(light_of(request), vec2(0), vec2(0.2F)).g == 0);
  CHECK(request.camera.half_height_at(2) == Approx(0.5));
  const NamedCamera wide = file_cameras(*request.scene).at(1);
  CHECK((wide.name == "Wide" && wide.camera.view_angle == Approx(90) && wide.camera.position == dvec3(0, 0, 7)));
  CHECK(contains(error_of([&] { with_file_camera({.file_camera = 2}, *request.scene); }), "the highest index is 1"));
}

TEST_CASE("an image that is only AVIF is named, and a fallback is used") {
  TexturedSquare file(R"({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})");
  file.document["extensionsUsed"] = {"EXT_texture_avif"};
  file.document["textures"][0]["extensions"]["EXT_texture_avif"]["source"] = 1;
  CHECK((file.open().warnings.empty() && shows_four_colours(draw_unit_square(file.open()))));
  file.document["textures"][0].erase("source");
  CHECK(contains(file.open().warnings.at(0), "AVIF"));
}

TEST_CASE("a data URI may have any media type") {
  CHECK(data_of_uri("data:image/x-odd;charset=x;BASE64,Zm9v\nYmE=") == "fooba");
  CHECK(data_of_uri("data:,a%20b+%") == "a b+%");
  CHECK_FALSE(data_of_uri("data:;base64,Zm*v"));
}

TEST_CASE("meshopt data is decoded, and damaged data is named") {
  GltfBuilder file;
  const std::vector<float> positions{0, 0, 0, 2, 0, 0, 0, 3, 0};
  std::vector<unsigned char> packed(meshopt_encodeVertexBufferBound(3, 12));
  packed.resize(meshopt_encodeVertexBuffer(packed.data(), packed.size(), positions.data(), 3, 12));
  json& view = file.document["bufferViews"][static_cast<size_t>(file.view(bytes_of(packed.data(), packed.size())))];
  json source = view;
  source.update({{"mode", "ATTRIBUTES"}, {"count", 3}, {"byteStride", 12}});
  view = {{"buffer", 1}, {"byteLength", 36}, {"extensions", {{"EXT_meshopt_compression", source}}}};
  file.document["buffers"][1] = {{"byteLength", 36}};
  file.document["accessors"] = {{{"bufferView", 0}, {"componentType", 5126}, {"count", 3}, {"type", "VEC3"}}};
  file.document["meshes"] = {{{"primitives", {{{"attributes", {{"POSITION", 0}}}}}}}};
  CHECK(measured_whole(file.open()).area == Approx(3));
  for (const auto& [name, value] : {std::pair{"byteStride", 13}, {"count", 2'000'000'000}, {"byteLength", 9}}) {
    GltfBuilder damaged = file;
    damaged.document["bufferViews"][0]["extensions"]["EXT_meshopt_compression"][name] = value;
    CHECK(contains(refusal("a.glb", damaged.glb()), "meshopt data is damaged"));
  }
}

TEST_CASE("Draco data is decoded, and damaged data is named") {
  TexturedSquare file(R"({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})");
  // The unit square, as Draco's encoder wrote it.
  const int view = file.view(read_file(source_folder() / "tests/data/square.drc"));
  for (json& accessor : file.document["accessors"]) accessor.erase("bufferView");
  file.primitive()["extensions"]["KHR_draco_mesh_compression"] = {{"bufferView", view},
                                                                  {"attributes", {{"POSITION", 0}, {"TEXCOORD_0", 1}}}};
  CHECK(shows_four_colours(draw_unit_square(file.open())));
  file.document["bufferViews"][static_cast<size_t>(view)]["byteLength"] = 30;
  CHECK(contains(refusal("a.glb", file.glb()), "Draco data is damaged"));
}

TEST_CASE("MTL's Pr and Pm, and their maps, make a material physically based") {
  const auto read = [](const std::string& statements) {
    return read_model({{"model.obj", "mtllib m.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n"},
                       {"m.mtl", "newmtl m\nKd 1 0 0\n" + statements},
                       {"p.png", encode_png(four_colours().view())}})
        .materials.back()
        .pbr;
  };
  CHECK_FALSE(read("Ns 20\n"));
  const auto plain = read("Pr 0.25\nPm 1\n");
  CHECK((plain->roughness.factor == 0.25F && plain->metallic.factor == 1 && plain->base == vec3(1, 0, 0)));
  const auto mapped = read("Pr 0\nmap_Pr -imfchan g p.png\n");
  CHECK((mapped->roughness.factor == 1 && mapped->roughness.map && mapped->roughness.channel == 1 &&
         mapped->metallic.factor == 0));
}

}  // namespace durer::test
