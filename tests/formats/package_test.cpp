// 3MF, AMF and OFF; archives and folders.
#include "formats/image/image_writer.h"
#include "formats/load.h"
#include "tests/formats/opening.h"
#include "tests/support/program.h"
#include "tests/support/zip_builder.h"

namespace durer::test {
namespace {

constexpr const char* kObjTriangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

/// Object 1, the unit square, whose two triangles have these further attributes.
std::string square_object(const std::string& first = "", const std::string& second = "") {
  return R"(<object id="1" name="Square"><mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/><vertex x="1" y="1" z="0"/>
      <vertex x="0" y="1" z="0"/></vertices><triangles><triangle v1="0" v2="1" v3="2" )" +
         first + R"(/><triangle v1="0" v2="2" v3="3" )" + second + "/></triangles></mesh></object>";
}

std::string model_part(const std::string& resources, const std::string& build = R"(<item objectid="1"/>)") {
  return R"(<model unit="inch"><resources>)" + resources + "</resources><build>" + build + "</build></model>";
}

Scene loaded(const std::vector<std::filesystem::path>& paths) {
  Progress progress;
  return load_scene(paths, pool(), progress);
}

}  // namespace

TEST_CASE("3MF gives colours, textures and units") {
  const std::string colours =
      R"(<basematerials id="2"><base name="Red" displaycolor="#FF000000"/></basematerials><m:colorgroup id="3"><m:color color="#0000ff"/></m:colorgroup>)";
  const Asset asset = opened(
      "a.3mf",
      zip_of({{"3D/3dmodel.model", model_part(colours + square_object(R"(pid="2" p1="0")", R"(pid="3" p1="0")"))}}));
  CHECK((asset.units == "in" && asset.up == kZUp && object_names(asset) == std::vector<std::string>{"Square"}));
  CHECK((pixel_at(draw_unit_square(asset), 0.8, 0.2) == kRed && pixel_at(draw_unit_square(asset), 0.2, 0.8) == kBlue));
  const std::string texture =
      R"(<m:texture2d id="2" path="/3D/T.png"/><m:texture2dgroup id="3" texid="2"><m:tex2coord u="0" v="0"/><m:tex2coord u="1" v="0"/>
      <m:tex2coord u="1" v="1"/><m:tex2coord u="0" v="1"/></m:texture2dgroup>)";
  const std::string textured =
      model_part(texture + square_object(R"(pid="3" p1="0" p2="1" p3="2")", R"(pid="3" p1="0" p2="2" p3="3")"));
  CHECK(shows_four_colours(draw_unit_square(
      opened("a.3mf", zip_of({{"3D/3dmodel.model", textured}, {"3D/t.png", encode_png(four_colours().view())}})))));
}

TEST_CASE("many small 3MF objects are batched, and keep their nodes, area and separate edges") {
  constexpr int kCount = 300;
  std::string items;
  for (int i = 0; i < kCount; ++i) {
    // The squares touch, and every second one is mirrored.
    const std::string transform =
        (i % 2 == 0 ? "1 0 0 0 1 0 0 0 1 " : "-1 0 0 0 1 0 0 0 1 ") + std::to_string(i + i % 2) + " 0 0";
    items += R"(<item objectid="1" transform=")" + transform + "\"/>";
  }
  const Asset asset = opened("a.3mf", zip_of({{"3D/3dmodel.model", model_part(square_object(), items)}}));
  REQUIRE(asset.instances.size() == 1);
  CHECK((asset.statistics.objects == kCount && asset.statistics.triangles == uint64_t{2} * kCount));
  CHECK((asset.bounds.low == dvec3(0) && asset.bounds.high == dvec3(kCount, 1, 0)));
  CHECK(measured_whole(asset).area == Approx(kCount));
  const Geometry& batch = *asset.meshes.front();
  CHECK(batch.has_separate_nodes);
  for (size_t i = 0; i < batch.primitive_count(); ++i) {
    const auto [a, b, c] = batch.corners_of(i);
    CHECK(glm::cross(b - a, c - a).z > 0);
  }
}

TEST_CASE("3MF's parts keep their own numbers, and copies without end are refused at once") {
  const auto holding = [](int id, const std::string& components) {
    return "<object id=\"" + std::to_string(id) + "\"><components>" + components + "</components></object>";
  };
  const std::string root =
      model_part(holding(1, R"(<component p:path="/3D/o.model" objectid="1" transform="0 2 0 -1 0 0 0 0 1 5 0 0"/>)"));
  const Asset asset =
      opened("a.3mf", zip_of({{"3D/3dmodel.model", root}, {"3D/o.model", model_part(square_object(), "")}}));
  CHECK((asset.bounds.low == dvec3(4, 0, 0) && asset.bounds.high == dvec3(5, 2, 0)));

  const auto refusal_of = [](const std::string& model) {
    return refusal("a.3mf", zip_of({{"3D/3dmodel.model", model}}));
  };
  CHECK(contains(refusal_of(model_part(holding(1, R"(<component objectid="1"/>)"))), "contains itself"));
  std::string doubling = square_object();
  for (int id = 2; id <= 50; ++id) {
    const std::string one = "<component objectid=\"" + std::to_string(id - 1) + "\"/>";
    doubling += holding(id, one + one);
  }
  CHECK(contains(refusal_of(model_part(doubling, R"(<item objectid="50"/>)")), "more copies of parts than the limit"));
  CHECK(contains(refusal_of("<model>\n<a>\n</b>"), "3dmodel.model:3: its XML is damaged"));
}

TEST_CASE("AMF is read plain or zipped, with its colours and constellations") {
  std::string text =
      R"(<?xml version="1.0"?><amf unit="meter"><material id="7"><color><r>0</r><g>1</g><b>0</b></color></material><object id="1"><mesh><vertices>)";
  for (const char* place : {"<x>0</x><y>0</y>", "<x>1</x><y>0</y>", "<x>0</x><y>1</y>"})
    text.append("<vertex><coordinates>").append(place).append("<z>0</z></coordinates></vertex>");
  text +=
      R"(</vertices><volume materialid="7"><triangle><v1>0</v1><v2>1</v2><v3>2</v3></triangle></volume></mesh></object>
      <constellation id="2"><instance objectid="1"><deltax>1</deltax><rz>90</rz></instance></constellation></amf>)";
  for (const std::string& bytes : {text, zip_of({{"a.amf", text}})}) {
    const Asset asset = opened("a.amf", bytes);
    CHECK((asset.units == "m" && asset.statistics.triangles == 1 &&
           pixel_at(draw_unit_square(asset), 0.8, 0.3) == kGreen));
  }
}

TEST_CASE("OFF is read with or without its keyword, with colours on vertices or faces") {
  for (const char* text : {"COFF\n# a square\n4 1 0\n0 0 0 255 0 0 255\n1 0 0 255 0 0 255\n1 1 0 255 0 0 255\n0 1 0 "
                           "255 0 0 255\n4 0 1 2 3\n",
                           "OFF4 1 0\r\n0 0 0\r\n1 0 0\r\n1 1 0\r\n0 1 0\r\n4 0 1 2 3 1.0 0 0 1\r\n",
                           "4 1\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3 255 0 0"}) {
    const Asset asset = opened("a.off", text);
    CHECK((asset.warnings.empty() && asset.statistics.vertices == 4 &&
           pixel_at(draw_unit_square(asset), 0.3, 0.6) == kRed));
  }
  CHECK(contains(opened("a.off", "OFF\n3 2 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n").warnings.at(0), "cut short"));
}

TEST_CASE("a download opens from its archives, with the textures beside them") {
  // Written by Python's zipfile: source/model.zip, and textures/ beside that.
  const Scene scene = loaded({source_folder() / "tests/data/download.zip"});
  CHECK((scene.warnings().empty() && shows_four_colours(draw_unit_square(*scene.models.at(0).asset))));
  std::string nested = kObjTriangle;
  for (int depth = 0; depth < 4; ++depth) nested = zip_of({{depth == 0 ? "a.obj" : "a.zip", nested}});
  CHECK(contains(refusal("a.zip", nested), "nested more than 3 deep"));
  CHECK(contains(refusal("a.zip", zip_of({{"read me.txt", "x"}})), "no model in it"));
  std::string damaged = zip_of({{"a.obj", kObjTriangle}});
  damaged[damaged.find("f 1")] = 'l';
  CHECK(contains(refusal("a.zip", damaged), "damaged or cut short"));
}

TEST_CASE("of several models in a folder or an archive, one is shown and the others can be chosen") {
  const Folder folder;
  const std::map<std::string, std::string> files{{"b/small.obj", kObjTriangle},
                                                 {"large.obj", kObjTriangle + std::string("l 1 2\n")}};
  for (const auto& [name, text] : files) folder.write("models/" + name, text);
  folder.write("models.zip", zip_of(files));
  for (const char* name : {"models", "models.zip"}) {
    const Scene scene = loaded({folder.path(name)});
    CHECK((scene.models.at(0).asset->name == "large.obj" && contains(scene.warnings().at(0), "small.obj")));
    CHECK(loaded({scene.choices.paths.at(1)}).models.at(0).asset->name == "small.obj");
  }
}

TEST_CASE("one bad file among several costs only itself, and a format that is not read is named") {
  const Folder folder;
  const Scene scene = loaded({folder.write("a.blend", "\x1F\x8B"), folder.write("b.obj", kObjTriangle)});
  CHECK((scene.models.size() == 1 && contains(scene.warnings().at(0), "a Blender file (export it as glTF)")));
  CHECK(contains(refusal("a.blend", "BLENDER-v304"), "Blender"));
}

}  // namespace durer::test
