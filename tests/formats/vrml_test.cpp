#include "formats/image/image_writer.h"
#include "tests/formats/opening.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

const std::string kVrml2 = "#VRML V2.0 utf8\n";
const std::string kSquarePoints = "point [ 0 0 0, 1 0 0, 1 1 0, 0 1 0 ]";

}  // namespace

TEST_CASE("VRML's solids have the volumes of their formulas, and face outward") {
  for (const auto& [solid, volume] : {std::pair{"Box { size 1 2 3 }", 6.0},
                                      {"Sphere { radius 2 }", 32 * kPi / 3},
                                      {"Cylinder { height 3 }", 3 * kPi},
                                      {"Cone { bottomRadius 3 }", 6 * kPi},
                                      {"Extrusion { spine [ 0 0 0, 3 0 0 ] }", 12}}) {
    const Asset asset = opened("a.wrl", kVrml2 + "Shape { geometry " + solid + " }");
    const Geometry& mesh = *asset.meshes.front();
    double sum = 0;
    for (const ClusterPrimitive& triangle : std::span(mesh.primitives).first(mesh.primitive_count())) {
      sum += glm::determinant(dmat3(mesh.position_of(triangle.vertex(0)), mesh.position_of(triangle.vertex(1)),
                                    mesh.position_of(triangle.vertex(2))));
    }
    CHECK(sum / 6 == Approx(volume).epsilon(0.01));
  }
}

TEST_CASE("the three spellings of a scene place and colour it alike") {
  const std::string two =
      kVrml2 + "DEF Tile Transform { scale 0.5 1 1 children Shape { geometry IndexedFaceSet { coord Coordinate { " +
      kSquarePoints +
      R"( } coordIndex [ 0 1 2 -1 0 2 3 ] colorPerVertex FALSE color Color { color [ 1 0 0, 0 0 1 ] } } } }
      Transform { translation 0.5 0 0 children [ USE Tile ] })";
  const std::string one =
      "#VRML V1.0 ascii\nSeparator { Coordinate3 { " + kSquarePoints + R"( } MaterialBinding { value PER_FACE }
      Material { diffuseColor [ 1 0 0, 0 0 1 ] } DEF Tile Separator { Scale { scaleFactor 0.5 1 1 } IndexedFaceSet { coordIndex [ 0,1,2,-1,0,2,3,-1 ] } }
      Translation { translation 0.5 0 0 } USE Tile })";
  const std::string xml =
      R"(<X3D><Scene><Transform DEF="Tile" scale="0.5 1 1"><Shape><IndexedFaceSet coordIndex="0 1 2 -1 0 2 3" colorPerVertex="false">
      <Coordinate point="0 0 0, 1 0 0, 1 1 0, 0 1 0"/><Color color="1 0 0 0 0 1"/></IndexedFaceSet></Shape></Transform>
      <Transform translation="0.5 0 0"><Transform USE="Tile"/></Transform></Scene></X3D>)";
  for (const std::string& text : {two, one, xml}) {
    const Asset asset = opened("model", text);
    CHECK((asset.statistics.triangles == 4 && asset.bounds.high == dvec3(1, 1, 0) && asset.warnings.empty()));
    const Image image = draw_unit_square(asset);
    CHECK(
        (pixel_at(image, 0.4, 0.2) == kRed && pixel_at(image, 0.6, 0.8) == kBlue && pixel_at(image, 0.9, 0.2) == kRed));
  }
}

TEST_CASE("VRML fits a texture to faces that have no coordinates for it") {
  CHECK(shows_four_colours(
      draw_unit_square(opened("a.wrl",
                              kVrml2 + R"(Shape { appearance Appearance { texture ImageTexture { url "t.png" } }
      geometry IndexedFaceSet { coordIndex [ 0 1 2 3 ] coord Coordinate { )" +
                                  kSquarePoints + " } } }",
                              {{"t.png", encode_png(four_colours().view())}}))));
}

TEST_CASE("VRML names what it passes over, and refuses copies without end") {
  const Asset asset = opened("a.wrl", kVrml2 + "Shape { geometry Box {} }\nShape { geometry Text { string \"}\" } }");
  CHECK(contains(asset.warnings.at(0), "a.wrl:3: nodes of the type \"Text\" are not supported, and are ignored"));
  CHECK(contains(refusal("a.wrl", kVrml2 + "Group {\nchildren ] }"), "a.wrl:3: \"]\" is not expected here"));
  std::string doubling = kVrml2 + "DEF A Shape { geometry Box {} }";
  for (int i = 0; i < 60; ++i) doubling += " DEF A Group { children [ USE A USE A ] }";
  CHECK(contains(refusal("a.wrl", doubling), "more copies of parts than the limit"));
}

TEST_CASE("a depth camera's cloud and OpenSCAD's OFF have their own up axes") {
  const std::string header = "VERSION .7\nFIELDS x y z\nPOINTS 2\nDATA ascii\n";
  CHECK(opened("a.pcd", header + "0 0 1\n0.2 0.2 1.5\n").up == dvec3(0, -1, 0));
  CHECK(opened("a.pcd", header + "0 0 0\n0.2 0.2 1.5\n").up == kZUp);
  CHECK(opened("a.off", "OFF 3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n").up == kZUp);
  CHECK(opened("a.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n").up == dvec3(0, 1, 0));
}

TEST_CASE("prototypes take their fields from each instance, also through other prototypes and files") {
  const std::string bar =
      "PROTO Bar [ field SFVec3f size 2 2 2 eventIn SFBool go ] { Shape { geometry Box { size IS size } } }";
  const std::string use =
      "PROTO Outer [ field SFVec3f s 8 2 2 ] { Group { children Bar { size IS s } } } DEF a(1)|b Outer {} USE a(1)|b "
      "Bar { size 2 4 2 } Bar {}";
  const std::string xml =
      R"(<X3D><Scene><ProtoDeclare name="Bar"><ProtoInterface><field name="s" value="8 2 2"/></ProtoInterface>
      <ProtoBody><Shape><Box><IS><connect nodeField="size" protoField="s"/></IS></Box></Shape></ProtoBody></ProtoDeclare>
      <ProtoInstance name="Bar"/><ProtoInstance name="Bar"><fieldValue name="s" value="2 4 2"/></ProtoInstance></Scene></X3D>)";
  const std::array texts{kVrml2 + bar + use, kVrml2 + "EXTERNPROTO Bar [ field SFVec3f size ] \"lib.wrl#Bar\" " + use,
                         xml};
  for (const std::string& text : texts) {
    const Asset asset = opened("model", text, {{"lib.wrl", kVrml2 + bar}});
    CHECK((has_bounds(asset, {-4, -2, -1}, {4, 2, 1}) && asset.warnings.empty()));
  }
}

TEST_CASE("Inline reads local files in their own units, and a missing or cyclic one costs only itself") {
  const Asset asset = opened(
      "a.wrl", kVrml2 + R"(Inline { url [ "gone.wrl" "parts/b.x3d" ] } Inline { url "https://example.org/c.wrl" })",
      {{"parts/b.x3d", R"(<X3D><head><unit category="length" conversionFactor="0.5"/>
      <unit category="angle" conversionFactor="0.0174532925199"/></head><Scene><Inline url='"../a.wrl"'/>
      <Transform rotation="0 0 1 90"><Shape><Box size="8 4 4"/></Shape></Transform></Scene></X3D>)"}});
  CHECK(has_bounds(asset, {-1, -2, -1}, {1, 2, 1}));
  CHECK((warns(asset, "includes itself") && warns(asset, "c.wrl\" is not a local file")));
}

TEST_CASE("creaseAngle decides which faces are smoothed together") {
  // The two faces of this roof meet at 0.39 radians.
  const auto distinct_vertices = [](const std::string& angle) {
    return opened("a.wrl", kVrml2 + "Shape { geometry IndexedFaceSet { " + angle + R"( coordIndex [ 0 1 2 -1 2 1 3 ]
        coord Coordinate { point [ -1 0 0, 0 0 0.2, 0 1 0.2, 1 0 0 ] } } })")
        .statistics.vertices;
  };
  CHECK((distinct_vertices("") == 6 && distinct_vertices("creaseAngle 0.38") == 6 &&
         distinct_vertices("creaseAngle 0.4") == 4));
}

TEST_CASE("X3D's strips, fans, line sets, vertex alpha and material textures are drawn") {
  const auto shape = [](const std::string& appearance, const std::string& type, const std::string& fields,
                        const std::string& more = "") {
    return opened("a.x3d", "<X3D><Scene><Shape><Appearance>" + appearance + "</Appearance><" + type + " " + fields +
                               "><Coordinate point='0 0 0 1 0 0 1 1 0 0 1 0'/>" + more + "</" + type +
                               "></Shape></Scene></X3D>");
  };
  CHECK(shape("", "TriangleStripSet", "stripCount='4'").statistics.triangles == 2);
  CHECK(shape("", "LineSet", "vertexCount='2 2'").statistics.lines == 2);
  const Asset textured =
      shape("<PhysicalMaterial><PixelTexture containerField='baseTexture' image='1 1 3 0x00FF00'/></PhysicalMaterial>",
            "TriangleFanSet", "fanCount='4'");
  CHECK(pixel_at(draw_unit_square(textured), 0.1, 0.9) == kGreen);
  const Asset clear =
      shape("", "IndexedTriangleFanSet", "index='0 1 2 3'", "<ColorRGBA color='0 1 0 0 0 1 0 0 0 1 0 0 0 1 0 0'/>");
  CHECK(pixel_at(draw_unit_square(clear), 0.5, 0.2) == kMagenta);
}

}  // namespace durer::test
