// STL, PLY and glTF. Each is made here byte by byte, and compared with what it was made to hold.
#include <nlohmann/json.hpp>

#include "formats/image/image_writer.h"
#include "formats/table.h"
#include "formats/text/numbers.h"
#include "tests/formats/opening.h"
#include "tests/support/folder.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

using nlohmann::json;

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

const std::string kTextStl =
    "solid a square\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1.0 0 0\nvertex 1.0 1e0 "
    "0\nendloop\nendfacet\n"
    "facet normal nan nan nan\nouter loop\nvertex 0 0 0\nvertex 1.0 1 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid a "
    "square\n";

std::string binary_stl(std::string header, uint32_t count, uint16_t spare = 0) {
  header.resize(80, ' ');
  return header + packed({count}) + packed<float>({0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 1, 0}) + packed({spare}) +
         packed<float>({0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0}) + packed({spare});
}

const std::string kPlyHeader =
    "element vertex 4\nproperty float x\nproperty float y\nproperty double z\nproperty uchar red\nproperty uchar "
    "green\n"
    "property uchar blue\nelement extra 1\nproperty list uchar short things\nelement face 1\n"
    "property list uchar int vertex_indices\nend_header\n";
const std::string kTextPly = "ply\nformat ascii 1.0\ncomment made by hand\n" + kPlyHeader +
                             "0 0 0 255 0 0\n1.0 0 0 255 0 0\n1.0 1 0 255 0 0\n0 1 0 255 0 0\n2 7 7\n4 0 1 2 3\n";

std::string binary_ply(bool big_endian, const std::string& ending = "\n") {
  std::string bytes =
      replaced(std::string("ply\nformat binary_") + (big_endian ? "big" : "little") + "_endian 1.0\n" + kPlyHeader,
               "\n", ending);
  for (const vec2 at : {vec2(0, 0), vec2(1, 0), vec2(1, 1), vec2(0, 1)})
    bytes += packed({at.x, at.y}, big_endian) + packed({0.0}, big_endian) + packed<uint8_t>({255, 0, 0});
  return bytes + "\2" + packed<int16_t>({7, 7}) + "\4" + packed({0, 1, 2, 3}, big_endian);
}

/// The unit square, with glTF's downward texture coordinates.
const std::string kGltfBuffer = packed<float>({0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0}) +
                                packed<uint8_t>({0, 255, 255, 255, 255, 0, 0, 0}) +
                                packed<uint16_t>({0, 1, 2, 0, 2, 3});

json square_gltf() {
  return json::parse(
      R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"name": "Square", "mesh": 0}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "indices": 2, "material": 0}]}],
    "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
                  {"bufferView": 0, "byteOffset": 48, "componentType": 5121, "normalized": true, "count": 4, "type": "VEC2"},
                  {"bufferView": 0, "byteOffset": 56, "componentType": 5123, "count": 6, "type": "SCALAR"}],
    "bufferViews": [{"buffer": 0, "byteLength": 68}], "buffers": [{"uri": "the%20data.bin", "byteLength": 68}]})");
}

Asset opened_gltf(const json& document, const Image& image = four_colours()) {
  return opened("a.gltf", document.dump(), {{"The Data.bin", kGltfBuffer}, {"p.png", encode_png(image.view())}});
}

std::string glb_of(json document) {
  document["buffers"][0].erase("uri");
  std::string text = document.dump();
  text.resize((text.size() + 3) / 4 * 4, ' ');
  const auto length = static_cast<uint32_t>(text.size());
  return "glTF" + packed({2U, 28 + length + 68, length}) + "JSON" + text + packed({68U}) + std::string("BIN\0", 4) +
         kGltfBuffer;
}

}  // namespace

TEST_CASE("numbers read quickly are those that the standard library reads") {
  Random random(8);
  for (int i = 0; i < 2000; ++i) {
    const std::string word = (i % 2 == 0 ? "-" : "") + std::to_string(random.bits() >> random.whole(10, 63)) + "." +
                             std::to_string(random.whole(0, 99999)) +
                             (i % 3 == 0 ? "e" + std::to_string(random.whole(-30, 30)) : "");
    CHECK(number_in(word) == parse_number(word));
  }
  CHECK(number_in("1,5") == 1.5);
  CHECK(std::isnan(number_in("1.#QNAN")));
}

TEST_CASE("STL is read however it is saved, and binary files that start with solid are not taken for text") {
  std::string wide = "\xFF\xFE";
  for (const char c : kTextStl) wide += std::string{c, '\0'};
  for (const std::string& bytes :
       {kTextStl, "\xEF\xBB\xBF" + replaced(kTextStl, "\n", "\r\n"), replaced(kTextStl, "\n", "\r"), wide,
        replaced(kTextStl, "\n", " "), replaced(replaced(kTextStl, "vertex", "VERTEX\t"), ".", ","),
        binary_stl("made by hand", 2), binary_stl("solid square", 2), binary_stl("solid", 0),
        binary_stl("<binary>", 2)}) {
    Asset asset = opened("a.STL", bytes);
    CHECK((asset.warnings.empty() && asset.statistics.triangles == 2 && asset.statistics.vertices == 4));
    CHECK(measured_whole(std::move(asset)).area == Approx(1));
  }
  CHECK(object_names(opened("a.stl", kTextStl + replaced(kTextStl, "a square", "other"))) ==
        std::vector<std::string>{"a square", "other"});
  CHECK(pixel_at(draw_unit_square(opened("a.stl", binary_stl("", 2, 0xFC00))), 0.5, 0.4) == kRed);
  CHECK(pixel_at(draw_unit_square(opened("a.stl", binary_stl("COLOR=\1\1\1\1", 2, 0x7C00))), 0.5, 0.4) == kBlue);
}

TEST_CASE("a damaged STL keeps what is sound, and says what is not") {
  const Asset cut = opened("a.stl", binary_stl("", 2).substr(0, 150));
  CHECK((cut.statistics.triangles == 1 && contains(cut.warnings.at(0), "cut short after 1")));
  const Asset bad = opened("a.stl", replaced(kTextStl, "vertex 0 1 0", "vertex 0 x 0"));
  CHECK((bad.statistics.triangles == 1 && contains(bad.warnings.at(0), "a.stl:13: ")));
  CHECK(contains(refusal("a.stl", "<!DOCTYPE html>"), "not an STL model but an HTML"));
  CHECK(contains(refusal("a.stl", "solid\nendsolid\n"), "no geometry"));
}

TEST_CASE("PLY is read as text and in both byte orders, with any line ending") {
  for (const std::string& bytes :
       {kTextPly, "\xEF\xBB\xBF" + replaced(kTextPly, "\n", " \r\n"), replaced(kTextPly, "\n", "\r"),
        replaced(replaced(kTextPly, "uchar red", "float red"), "vertex_indices", "vertex_index"), binary_ply(false),
        binary_ply(true), binary_ply(false, "\r\n")}) {
    Asset asset = opened("a.ply", bytes);
    CHECK((asset.warnings.empty() && asset.statistics.triangles == 2 && asset.statistics.vertices == 4));
    CHECK(count_where(draw_unit_square(std::move(asset)), [](Rgba pixel) { return pixel != kRed; }) == 0);
  }
  CHECK(opened("a.ply", replaced(kTextPly, "face 1", "face 0")).statistics.points == 4);
}

TEST_CASE("PLY faces may have their own colours and texture coordinates") {
  const std::string start =
      "ply\nformat ascii 1.0\nelement vertex 4\nproperty int x\nproperty int y\nelement face 1\nproperty list uchar "
      "int vertex_indices\n";
  const std::string body = "end_header\n0 0\n1 0\n1 1\n0 1\n4 0 1 2 3 ";
  CHECK(pixel_at(
            draw_unit_square(opened("a.ply", start + "property uchar red\nproperty uchar green\nproperty uchar blue\n" +
                                                 body + "0 0 255\n")),
            0.5, 0.5) == kBlue);
  CHECK(shows_four_colours(draw_unit_square(opened(
      "a.ply",
      start + "comment TextureFile my p.png\nproperty list uchar float texcoord\n" + body + "8 0 0 1 0 1 1 0 1\n",
      {{"My P.png", encode_png(four_colours().view())}}))));
}

TEST_CASE("a damaged PLY keeps what is sound, and names the line or the cause") {
  CHECK(contains(opened("a.ply", binary_ply(false).substr(0, binary_ply(false).size() - 2)).warnings.at(0),
                 "cut short, after 0 of its 1 face"));
  CHECK(contains(opened("a.ply", replaced(kTextPly, "face 1", "face 2") + "3 0 1 9\n").warnings.at(0),
                 "a.ply:22: a face uses a vertex"));
  CHECK(contains(refusal("a.ply", replaced(kTextPly, "double", "quad")), "a.ply:7: this property"));
  CHECK(contains(refusal("a.ply", kTextPly.substr(0, 60)), "no end_header"));
  CHECK(opened("a.ply", replaced(kTextPly, "face 1", "face 999999999999")).statistics.triangles == 2);
}

TEST_CASE("a file is known by its content, whatever its name") {
  const std::string obj = "# a comment\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n";
  const std::vector<std::pair<std::string, std::string>> files{
      {"STL", kTextStl},         {"STL", binary_stl("ply\n", 2)}, {"PLY", kTextPly},
      {"PLY", binary_ply(true)}, {"GLB", glb_of(square_gltf())},  {"OBJ", obj}};
  for (const auto& file : files) {
    for (const char* name : {"a.obj", "a.stl", "a.ply", "a.gltf", "a.glb", "a.vrm", "a.scene", "a.txt", "a"}) {
      CAPTURE(name);
      const Asset asset = opened(name, file.second);
      CHECK((asset.format == file.first && asset.statistics.triangles == 2));
    }
  }
}

TEST_CASE("a refusal says what the file is, and which formats open") {
  const char* formats = format_with_extension(".3ds")->is_available() ? "Durer opens 3DS, 3MF" : "Durer opens 3MF, AMF";
  for (const char* name : {"a.obj", "a.stl", "a.ply", "a.glb", "a.scene", "a.pdf"}) {
    const std::string message = refusal(name, "%PDF-1.7");
    CAPTURE(message);
    CHECK((contains(message, name) && contains(message, "a PDF document") && contains(message, formats)));
  }
}

TEST_CASE("glTF and GLB give base colour, textures the right way up, and alpha") {
  CHECK(pixel_at(draw_unit_square(opened("a.glb", glb_of(square_gltf()))), 0.5, 0.5) == kRed);
  json document = square_gltf();
  json& material = document["materials"][0];
  material["pbrMetallicRoughness"]["baseColorFactor"] = {0.2158, 0, 0, 0.5};
  CHECK(distance(pixel_at(draw_unit_square(opened_gltf(document)), 0.5, 0.5), pack_rgba(128, 0, 0)) <= 1);
  material["alphaMode"] = "BLEND";
  CHECK(opened_gltf(document).materials.at(0).opacity == 0.5F);

  document["images"] = {{{"uri", "p.png"}}};
  document["textures"] = {{{"source", 0}}};
  material = {{"pbrMetallicRoughness", {{"baseColorTexture", {{"index", 0}}}}}};
  CHECK(shows_four_colours(draw_unit_square(opened_gltf(document))));
  const Image faint({4, 4}, pack_rgba(0, 255, 0, 80));
  CHECK(pixel_at(draw_unit_square(opened_gltf(document, faint)), 0.5, 0.5) == kGreen);
  material["alphaMode"] = "MASK";
  CHECK(pixel_at(draw_unit_square(opened_gltf(document, faint)), 0.5, 0.5) == kMagenta);
  material["alphaCutoff"] = 0.25;
  CHECK(pixel_at(draw_unit_square(opened_gltf(document, faint)), 0.5, 0.5) == kGreen);
}

TEST_CASE("glTF nodes nest their transforms, and a mirrored one keeps its front") {
  json document = square_gltf();
  document["nodes"] =
      json::parse(R"([{"translation": [10, 0, 0], "rotation": [0, 0, 0.70710678, 0.70710678], "children": [1, 2]},
    {"name": "Wide", "mesh": 0, "scale": [-2, 3, 1]}, {"name": "Far", "mesh": 0, "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,-5,1]}])");
  const Asset asset = opened_gltf(document);
  CHECK(object_names(asset) == std::vector<std::string>{"Wide", "Far"});
  CHECK(glm::distance(asset.bounds.low, dvec3(7, -2, -5)) < 1e-6);
  CHECK(glm::distance(asset.bounds.high, dvec3(10, 1, 0)) < 1e-6);
  for (const ClusterPrimitive& face : std::span(asset.meshes.at(0)->primitives).first(4))
    CHECK(unpack_normal(asset.meshes.at(0)->vertices[face.vertex(0)].normal).z == 1);
}

TEST_CASE("glTF's unsupported extensions and faults are named") {
  const auto with = [](const char* pointer, const json& value) {
    json document = square_gltf();
    document[json::json_pointer(pointer)] = value;
    return document;
  };
  const auto error_with = [&](const char* pointer, const json& value) {
    return error_of([&] { opened_gltf(with(pointer, value)); });
  };
  CHECK(contains(opened_gltf(with("/extensionsUsed/0", "KHR_materials_dispersion")).warnings.at(0),
                 "KHR_materials_dispersion"));
  CHECK(contains(error_with("/extensionsRequired/0", "OWN_mesh_compression"), "needs the extension OWN_mesh"));
  CHECK(contains(error_with("/accessors/0/count", 400), "reaches past"));
  CHECK(contains(error_with("/buffers/0/uri", "/dev/zero"), "was not found"));
  CHECK(contains(error_with("/asset/version", "1.0"), "glTF 1.0"));
  CHECK(contains(opened_gltf(with("/nodes/0/children/0", 0)).warnings.at(0), "several parents"));
  CHECK(contains(refusal("a.gltf", "{\n\"asset\": {\n,"), "line 3"));
  CHECK(contains(refusal("a.gltf", "{\"a\":" + std::string(100'000, '[')), "nested too deeply"));
  CHECK(contains(refusal("a.glb", "glTF" + packed({1U, 99999U, 2U, 0U}) + "{}"), "glTF 1.0"));
  CHECK(contains(refusal("a.gltf", R"({"accessors": {"a": {}}, "meshes": {"a": {}}})"), "glTF 1.0"));
  CHECK(contains(refusal("a.glb", glb_of(square_gltf()).substr(0, 300)), "cut short"));
}

}  // namespace durer::test
