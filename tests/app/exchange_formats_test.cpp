// FBX, COLLADA, STEP and IGES, through the real helper programs.
#include "formats/image/image_writer.h"
#include "platform/child_process.h"
#include "renderer/animation/animation.h"
#include "tests/formats/opening.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

bool is_missing(const char* helper) {
  return !std::filesystem::exists(std::filesystem::path(durer_program()).parent_path() /
                                  (helper + std::string(platform::kProgramEnding)));
}

/// The unit square as two triangles. The model is object 1, its geometry 2, and its green material 3.
struct FbxSquare {
  std::string model;
  std::string material;
  std::string colours;
  std::string objects;
  std::string connections;

  [[nodiscard]] Asset open(const std::map<std::string, std::string>& beside = {}) const {
    const std::string mapping = "MappingInformationType: \"ByPolygonVertex\"\nReferenceInformationType: \"Direct\"\n";
    const auto element = [](const std::string& type) {
      return "LayerElement: {\nType: \"LayerElement" + type + "\"\nTypedIndex: 0\n}\n";
    };
    const std::string layer =
        colours.empty() ? "" : "LayerElementColor: 0 {\n" + mapping + "Colors: *24 {\na: " + colours + "\n}\n}\n";
    return opened("a.fbx",
                  "; FBX 7.4.0\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nGlobalSettings: {\nProperties70: "
                  "{\n}\n}\nObjects: {\n"
                  "Model: 1, \"Model::Door\", \"Mesh\" {\nVersion: 232\nProperties70: {\n" +
                      model +
                      "}\n}\n"
                      "Geometry: 2, \"Geometry::\", \"Mesh\" {\nVertices: *12 {\na: "
                      "0,0,0,1,0,0,1,1,0,0,1,0\n}\nPolygonVertexIndex: *6 {\na: 0,1,-3,0,2,-4\n}\n"
                      "LayerElementUV: 0 {\n" +
                      mapping + "UV: *12 {\na: 0,0,1,0,1,1,0,0,1,1,0,1\n}\n}\n" + layer +
                      "LayerElementMaterial: 0 {\nMappingInformationType: \"AllSame\"\nReferenceInformationType: "
                      "\"IndexToDirect\"\nMaterials: *1 {\na: 0\n}\n}\n"
                      "Layer: 0 {\n" +
                      element("UV") + element("Material") + (colours.empty() ? "" : element("Color")) +
                      "}\n}\n"
                      "Material: 3, \"Material::paint\", \"\" {\nShadingModel: \"lambert\"\nProperties70: {\n" +
                      property("DiffuseColor", "Color", "0,1,0") + material + "}\n}\n" + objects +
                      "}\nConnections: {\nC: \"OO\",1,0\nC: \"OO\",2,1\nC: \"OO\",3,1\n" + connections + "}\n",
                  beside);
  }

  static std::string property(const std::string& name, const std::string& type, const std::string& value) {
    return "P: \"" + name + "\", \"" + type + R"(", "", "A",)" + value + "\n";
  }
};

std::string repeated(const std::string& text, size_t count) { return join(std::vector(count, text), ","); }

}  // namespace

TEST_SUITE("assimp" * doctest::skip(is_missing("durer-assimp"))) {
  TEST_CASE("FBX faces keep their own colours, and an unpainted layer leaves the material's") {
    const Image painted =
        draw_unit_square(FbxSquare{.colours = repeated("1,0,0,1", 3) + "," + repeated("0,0,1,1", 3)}.open());
    CHECK((pixel_at(painted, 0.55, 0.45) == kRed && pixel_at(painted, 0.45, 0.55) == kBlue));
    CHECK(pixel_at(draw_unit_square(FbxSquare{.colours = repeated("1,1,1,1", 6)}.open()), 0.5, 0.2) == kGreen);
  }

  TEST_CASE("FBX takes opacity from a transparency factor and from a texture whose name is in a code page") {
    const Asset pane = FbxSquare{.material = FbxSquare::property("TransparencyFactor", "Number", "0.75")}.open();
    CHECK(pane.materials.at(pane.meshes.front()->submeshes.front().material).opacity == 0.25F);
    Image leaves({16, 16});
    for (int i = 0; i < 256; ++i) leaves.at(i % 16, i / 16) = i % 16 < 8 ? kRed : 0;
    const FbxSquare card{.objects = "Texture: 4, \"Texture::t\", \"\" {\nRelativeFilename: \"gr\xFCn.png\"\n}\n",
                         .connections = "C: \"OP\",4,3, \"DiffuseColor\"\n"};
    const Image image = draw_unit_square(card.open({{"gr\xC3\xBCn.png", encode_png(leaves.view())}}));
    CHECK((pixel_at(image, 0.25, 0.5) == kRed && pixel_at(image, 0.75, 0.5) == kMagenta));
  }

  TEST_CASE("FBX hides invisible objects and their children, and folds pivots into their node") {
    const Asset asset = FbxSquare{.model = FbxSquare::property("RotationPivot", "Vector3D", "1,0,0") +
                                           FbxSquare::property("Lcl Rotation", "Lcl Rotation", "0,0,180"),
                                  .objects = "Model: 5, \"Model::Proxy\", \"Null\" {\nProperties70: {\n" +
                                             FbxSquare::property("Visibility", "Visibility", "0") +
                                             "}\n}\nModel: 6, \"Model::Door\", \"Mesh\" {\n}\n",
                                  .connections = "C: \"OO\",5,0\nC: \"OO\",6,5\nC: \"OO\",2,6\n"}
                            .open();
    CHECK((has_bounds(asset, {1, -1, 0}, {2, 0, 0}) && warns(asset, "hidden")));
    CHECK((asset.nodes.size() == 4 && object_names(asset) == std::vector<std::string>{"Door"}));
  }

  TEST_CASE("an FBX node that turns about a pivot keeps that pivot while it plays") {
    const Asset asset =
        FbxSquare{
            .model = FbxSquare::property("RotationPivot", "Vector3D", "1,0,0"),
            .objects =
                "AnimationStack: 7, \"AnimStack::Open\", \"\" {\n}\nAnimationLayer: 8, \"AnimLayer::\", \"\" "
                "{\n}\nAnimationCurveNode: 9, \"AnimCurveNode::R\", \"\" {\n}\n"
                "AnimationCurve: 10, \"AnimCurve::\", \"\" {\nKeyTime: *2 {\na: 0,46186158000\n}\nKeyValueFloat: *2 "
                "{\na: 0,90\n}\n}\n",
            .connections = "C: \"OO\",8,7\nC: \"OO\",9,8\nC: \"OP\",9,1, \"Lcl Rotation\"\nC: \"OP\",10,9, \"d|Z\"\n"}
            .open();
    REQUIRE(asset.animation);
    CHECK(asset.nodes.size() == 2);
    const std::array<const Clip*, 1> playing{&asset.animation->clips.at(0)};
    for (const double seconds : {0.5, 1.0}) {
      const dmat4 door = asset.animation->state_at(asset, playing, seconds).to_asset.at(1);
      CHECK(glm::distance(transform_point(door, {1, 0, 0}), dvec3(1, 0, 0)) < 1e-3);
      CHECK(transform_point(door, dvec3(0)).y == Approx(-std::sin(seconds * kPi / 2)).epsilon(1e-3));
    }
  }

  TEST_CASE("FBX applies stored blend shape weights and camera angles, and warns of what it does not apply") {
    const Asset asset =
        FbxSquare{.objects =
                      "Deformer: 4, \"Deformer::\", \"BlendShape\" {\n}\nDeformer: 5, \"SubDeformer::tall\", "
                      "\"BlendShapeChannel\" {\nDeformPercent: 50\n}\n"
                      "Geometry: 6, \"Geometry::up\", \"Shape\" {\nIndexes: *1 {\na: 2\n}\nVertices: *3 {\na: "
                      "0,2,0\n}\nNormals: *3 {\na: 0,0,0\n}\n}\n"
                      "Model: 7, \"Model::Eye\", \"Camera\" {\n}\nNodeAttribute: 8, \"NodeAttribute::\", \"Camera\" "
                      "{\nProperties70: {\n" +
                      FbxSquare::property("FieldOfView", "FieldOfView", "35") +
                      "}\n}\nDeformer: 9, \"Deformer::\", \"Skin\" {\nSkinningType: \"DualQuaternion\"\n}\n",
                  .connections = "C: \"OO\",4,2\nC: \"OO\",5,4\nC: \"OO\",6,5\nC: \"OO\",7,0\nC: \"OO\",8,7\n"}
            .open();
    CHECK(has_bounds(asset, dvec3(0), {1, 2, 0}));
    CHECK(asset.cameras.at(0).view_angle == Approx(35));
    CHECK(warns(asset, "dual-quaternion skinning"));
  }

  TEST_CASE("COLLADA keeps its node names and camera angles, and doubled faces show the side that faces the eye") {
    const auto paint = [](const std::string& name, const std::string& colour) {
      return "<library_effects><effect id='e" + name + "'><profile_COMMON><technique><lambert><diffuse><color>" +
             colour +
             " 1</color></diffuse></lambert></technique></profile_COMMON></effect></"
             "library_effects><library_materials><material id='" +
             name + "'><instance_effect url='#e" + name + "'/></material></library_materials>";
    };
    const Asset asset = opened("a.dae", "<COLLADA version='1.4.1'>" + paint("a", "1 0 0") + paint("b", "0 1 0") + R"(
      <library_cameras><camera id="c"><optics><technique_common><perspective><xfov>90</xfov><aspect_ratio>2</aspect_ratio></perspective></technique_common></optics></camera></library_cameras>
      <library_geometries><geometry id="g"><mesh><source id="p"><float_array id="f" count="12">0 0 0 1 0 0 1 1 0 0 1 0</float_array>
      <technique_common><accessor source="#f" count="4" stride="3"><param name="X"/><param name="Y"/><param name="Z"/></accessor></technique_common></source>
      <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
      <triangles count="2" material="a"><input semantic="VERTEX" source="#v" offset="0"/><p>0 3 1 1 3 2</p></triangles>
      <triangles count="2" material="b"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2 0 2 3</p></triangles></mesh></geometry></library_geometries>
      <library_visual_scenes><visual_scene id="s"><node id="ID7" name="Front door"><instance_geometry url="#g"><bind_material><technique_common>
      <instance_material symbol="a" target="#a"/><instance_material symbol="b" target="#b"/></technique_common></bind_material></instance_geometry></node>
      <node><instance_camera url="#c"/></node></visual_scene></library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>)");
    CHECK(object_names(asset) == std::vector<std::string>{"Front door"});
    CHECK(asset.cameras.at(0).view_angle == Approx(glm::degrees(2 * std::atan(0.5))));
    CHECK(count_where(draw_unit_square(asset), [](Rgba pixel) { return pixel != kGreen; }) == 0);
  }
}

TEST_CASE("IGES draws a free curve that has a comment, and STEP accepts comments" *
          doctest::skip(is_missing("durer-cad"))) {
  const auto line = [](std::string text, const char* end) { return text.append(72 - text.size(), ' ') + end + '\n'; };
  const auto parameters = [&](std::string text, const char* end) {
    return line(text.append(71 - text.size(), ' ') + '1', end);
  };
  const Asset curve = opened(
      "a.igs", line("", "S      1") + line("1H,,1H;,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,2,2HMM,1,1.,", "G      1") +
                   line("15H20240101.000000,0.001,9.,1Ha,1Ha,11,0;", "G      2") +
                   line("     110       1       0       1       0       0       0       000000000", "D      1") +
                   line("     110       0       0       2       0", "D      2") +
                   parameters("110,0.,0.,0.,1.,2.,3.; the axis, see", "P      1") + parameters("sheet 2", "P      2") +
                   line("S      1G      2D      2P      2", "T      1"));
  CHECK((curve.statistics.lines == 1 && has_bounds(curve, dvec3(0), {1, 2, 3})));
  std::string ball = read_file(source_folder() / "tests/data/ball.step");
  ball.insert(ball.find('=', ball.find("DATA;")), "/* it's * the; first / */");
  CHECK(opened("a.step", ball).statistics.triangles > 100);
}

}  // namespace durer::test
