// USD: syntax, composition and conversion. tests/data/stage.usdc is stage.usda as OpenUSD's usdcat writes it.
#include <doctest/doctest.h>

#include "renderer/animation/poser.h"
#include "renderer/query/shown_bounds.h"
#include "tests/formats/opening.h"
#include "tests/formats/square.h"
#include "tests/support/program.h"
#include "tests/support/zip_builder.h"

namespace durer::test {
namespace {

const std::string kUsda = "#usda 1.0\n";
const std::string kUsdSquare =
    "int[] faceVertexCounts = [4]\nint[] faceVertexIndices = [0, 1, 2, 3]\npoint3f[] points = [(0, 0, 0), (1, 0, 0), "
    "(1, 1, 0), (0, 1, 0)]\n";

Asset stage_of(const std::string& text, std::map<std::string, std::string> layers = {}) {
  for (auto& layer : layers) layer.second.insert(0, layer.first.ends_with(".usda") ? kUsda : "");
  return opened("a.usda", kUsda + text, layers);
}

/// The tests of composition give each opinion another size of cube.
double cube_size(const std::string& text, const std::map<std::string, std::string>& layers = {}) {
  return stage_of(text, layers).bounds.size().x;
}

DBox usd_bounds_at(const Asset& asset, double seconds) {
  return shown_bounds(Poser(pool()).posed(scene_of(asset), {{0}, seconds}), {});
}

TEST_CASE("text, binary and packaged USD give the same stage") {
  const std::string binary = read_file(source_folder() / "tests/data/stage.usdc");
  for (const std::string& bytes : {read_file(source_folder() / "tests/data/stage.usda"), binary,
                                   zip_of({{"first.usdc", binary}, {"second.usda", kUsda}})}) {
    const Asset asset = opened(bytes.starts_with("PK") ? "a.usdz" : "a.usd", bytes);
    CHECK((asset.statistics.triangles == 44 && asset.warnings.empty() && asset.up == dvec3(0, 0, 1) &&
           asset.units == "mm"));
    CHECK(has_bounds(asset, {-0.5, -2, -0.5}, {16, 0.5, 2}));
    CHECK(usd_bounds_at(asset, 0.5).high.z == Approx(4.25));
    CHECK(std::count_if(asset.materials.begin(), asset.materials.end(),
                        [](const Material& own) { return own.diffuse == vec3(0.25, 0.5, 1); }) == 1);
    REQUIRE(asset.variant_sets.size() == 1);
    CHECK((asset.variant_sets[0].chosen == "small" && asset.variant_sets[0].choices.size() == 2));
  }
  CHECK(contains(refusal("a.usdc", binary.substr(0, binary.size() - 50)),
                 "a.usdc: its binary USD data is damaged or cut short"));
}

TEST_CASE("a USD variant is chosen by its name, or by its set and name") {
  const Folder folder;
  const std::filesystem::path path = folder.write("a.usdc", read_file(source_folder() / "tests/data/stage.usdc"));
  for (const char* wanted : {"large", "other=x,size=large"}) {
    Progress progress;
    CHECK(SceneLoader(pool(), progress, {.variants = wanted}).load(path).bounds().low.x == Approx(-2.05));
  }
}

TEST_CASE("a syntax error in USD names its line") {
  CHECK(contains(refusal("a.usda", kUsda + "def Cube 'a' {\n double size = \n}"),
                 "a.usda:4: a value is expected, but there is \"}\""));
  CHECK(contains(refusal("a.usda", kUsda + "\ndef Cube \"a {}\n"), "a.usda:3: "));
  std::string deep = kUsda;
  for (int i = 0; i < 300; ++i) deep += "def 'a' {";
  CHECK(contains(refusal("a.usda", deep), "nested more than 256 deep"));
}

TEST_CASE("USD opinions have the order local, inherits, variants, references, payloads, specializes") {
  const std::vector<std::string> arcs{"inherits = </c1>", "variantSets = 'v'", "references = </c3>", "payload = </c4>",
                                      "specializes = </c5>"};
  std::string classes;
  for (const char* size : {"1", "3", "4", "5"})
    classes.append("class 'c").append(size).append("' { double size = ").append(size).append(" }\n");
  const auto size_with = [&](size_t first, const std::string& local) {
    return cube_size(classes + "def Cube 'a' (variants = { string v = 'x' }; " +
                     join({arcs.rbegin(), arcs.rend() - static_cast<int>(first)}, "; ") +
                     ") { variantSet 'v' = { 'x' { double size = 2.5 } }\n" + local + "}");
  };
  CHECK(size_with(0, "double size = 9") == 9);
  for (size_t first = 0; first < arcs.size(); ++first)
    CHECK(size_with(first, "") == std::array{1.0, 2.5, 3.0, 4.0, 5.0}[first]);
}

TEST_CASE("USD composes sublayers, list edits, implied classes and instances") {
  const std::map<std::string, std::string> layers{
      {"three.usda", "(defaultPrim = 'a')\ndef Cube 'a' { double size = 3 }"},
      {"five.usda", "(defaultPrim = 'a')\ndef Cube 'a' (prepend references = @three.usda@) { double size = 5 }"},
      {"classy.usda",
       "(defaultPrim = 'm')\ndef 'm' { class 'local' { double size = 7 }\n def Cube 'b' (inherits = [</m/local>, "
       "</global>]) {} }"}};
  CHECK(cube_size("(subLayers = [@three.usda@, @five.usda@])", layers) == 3);
  CHECK(cube_size("def 'a' (append references = @five.usda@\n prepend references = @three.usda@) {}", layers) == 3);
  CHECK(cube_size("def 'x' (references = @classy.usda@) {}", layers) == 7);
  CHECK(cube_size("class 'global' { double size = 8 }\ndef 'x' (references = @classy.usda@) {}", layers) == 8);
  CHECK(cube_size("def 'x' (references = @classy.usda@) { over 'local' { double size = 6 } }", layers) == 6);
  CHECK(cube_size("def 'x' (references = @classy.usda@; instanceable = true) { over 'b' { double size = 6 } }",
                  layers) == 7);
  CHECK(cube_size("def 'x' (references = @classy.usda@</m/b>) {}", layers) == 7);
}

TEST_CASE("a missing, damaged or cyclic USD reference costs only itself") {
  const Asset asset =
      stage_of("def Cube 'a' (references = [@absent.usda@, @bad.usda@, @ring.usda@</r>]) {}",
               {{"bad.usda", "\ndef {"}, {"ring.usda", "def 'r' (references = @a.usda@</a>) { def Cube 'c' {} }"}});
  CHECK((asset.statistics.triangles == 24 && warns(asset, "absent.usda") && warns(asset, "bad.usda:3") &&
         warns(asset, "closes a cycle")));
}

TEST_CASE("USD draws only active, visible, defined prims of the default and render purposes") {
  const Asset asset = stage_of(R"(def Cube 'shown' { token purpose = 'render' }
      def 'a' (active = false) { def Cube 'c' {} }
      def 'b' { token visibility = 'invisible'; def Cube 'c' { token visibility = 'inherited' } }
      def 'c' { token purpose = 'proxy'; def Cube 'c' {} }
      over 'd' { def Cube 'c' {} }
      def SphereLight 'lamp' {})");
  CHECK((asset.statistics.triangles == 12 && warns(asset, "\"lamp\" is not used")));
}

TEST_CASE("USD solids have their volumes and axes") {
  const std::map<std::string, double> volumes{{"Cube", 8},
                                              {"Sphere", 4 * kPi / 3},
                                              {"Cylinder", 2 * kPi},
                                              {"Cone", 2 * kPi / 3},
                                              {"Capsule", kPi / 4 + kPi / 6}};
  for (const auto& solid : volumes)
    CHECK(measured_whole(stage_of("def " + solid.first + " 'a' {}")).volume.value_or(0) ==
          Approx(solid.second).epsilon(0.01));
  CHECK(has_bounds(stage_of("def Cylinder 'a' { token axis = 'X'; double height = 6 }"), {-3, -1, -1}, {3, 1, 1}));
  CHECK(has_bounds(stage_of("def Plane 'a' { token axis = 'Y'; double width = 6 }"), {-3, 0, -1}, {3, 0, 1}));
}

TEST_CASE("USD transforms apply from the last to the first, and a full turn is animated") {
  const Asset asset = stage_of(
      "(endTimeCode = 24)\ndef 'p' { double3 xformOp:translate = (50, 0, 0); token[] xformOpOrder = "
      "['xformOp:translate']\ndef Mesh 'a' {" +
      kUsdSquare + R"(
      double3 xformOp:translate:pivot = (1, 0, 0)
      float3 xformOp:rotateZYX.timeSamples = { 0: (0, 0, 90), 24: (0, 0, 450) }
      token[] xformOpOrder = ['!resetXformStack!', 'xformOp:translate:pivot', 'xformOp:rotateZYX', '!invert!xformOp:translate:pivot'] } })");
  CHECK(has_bounds(asset, {0, -1, 0}, {1, 0, 0}));
  CHECK(glm::distance(usd_bounds_at(asset, 0.5).centre(), dvec3(1.5, 0.5, 0)) < 1e-3);
}

TEST_CASE("a USD PointInstancer places its prototypes, except for the invisible ids") {
  const Asset asset = stage_of(
      R"(def PointInstancer 'a' { rel prototypes = [<p>]; int[] protoIndices = [0, 0, 0]; int64[] ids = [7, 8, 9]; int64[] invisibleIds = [9]
      point3f[] positions = [(0, 0, 0), (5, 0, 0), (90, 0, 0)]; float3[] scales = [(1, 1, 1), (1, 3, 1), (1, 1, 1)]
      quatf[] orientations = [(1, 0, 0, 0), (0.70710678, 0, 0, 0.70710678), (1, 0, 0, 0)]
      def Cube 'p' {} })");
  CHECK((asset.statistics.triangles == 24 && has_bounds(asset, dvec3(-1), {8, 1, 1})));
}

TEST_CASE("a USD texture follows its primvar and its transform, and a subset has its own material") {
  const std::string material =
      R"(def Material 'm' { token outputs:surface.connect = <s.outputs:surface>; token inputs:set = 'uv'
      def Shader 's' { token info:id = 'UsdPreviewSurface'; color3f inputs:diffuseColor.connect = <../t.outputs:rgb> }
      def Shader 't' { token info:id = 'UsdUVTexture'; asset inputs:file = @quad.png@; float2 inputs:st.connect = <../x.outputs:result> }
      def Shader 'x' { token info:id = 'UsdTransform2d'; float inputs:rotation = 90; float2 inputs:translation = (1, 0); float2 inputs:in.connect = <../r.outputs:result> }
      def Shader 'r' { token info:id = 'UsdPrimvarReader_float2'; token inputs:varname.connect = </m.inputs:set> } }
      def Material 'mx' { token outputs:mtlx:surface })";
  const std::string mesh = "\ndef Mesh 'a' {" + kUsdSquare + R"(rel material:binding = </mx>
      texCoord2f[] primvars:uv = [(0, 0), (1, 0), (1, 1), (0, 1)] (interpolation = 'faceVarying'); int[] primvars:uv:indices = [3, 0, 1, 2]
      def GeomSubset 'g' { int[] indices = [0]; rel material:binding = </m> } })";
  const Asset asset =
      opened("a.usdz", zip_of({{"a.usda", kUsda + material + mesh}, {"quad.png", png_of(four_colours())}}));
  CHECK(shows_four_colours(draw_unit_square(asset)));
  CHECK(warns(asset, "MaterialX"));
  CHECK(warns(stage_of(material + mesh), "the texture \"quad.png\" is not used: it was not found"));
}

TEST_CASE("UsdSkel skins and blend shapes open at the first frame, and play") {
  const Asset asset = stage_of(R"((startTimeCode = 24; endTimeCode = 48)
      def SkelRoot 'r' { rel skel:skeleton = <s>; rel skel:animationSource = <n>
        def Skeleton 's' { token[] joints = ['a', 'a/b']
          matrix4d[] bindTransforms = [((1,0,0,0),(0,1,0,0),(0,0,1,0),(0,0,0,1)), ((1,0,0,0),(0,1,0,0),(0,0,1,0),(0,1,0,1))] }
        def SkelAnimation 'n' { token[] joints = ['a/b']; quatf[] rotations = [(1, 0, 0, 0)]; half3[] scales = [(1, 1, 1)]
          float3[] translations.timeSamples = { 0: [(0, 1, 0)], 48: [(0, 5, 0)] }
          token[] blendShapes = ['other', 'wide']; float[] blendShapeWeights.timeSamples = { 24: [1, 0.5], 48: [1, 1] } }
        def Mesh 'm' {)" + kUsdSquare +
                               R"(token[] skel:joints = ['a/b', 'a']
          int[] primvars:skel:jointIndices = [1, 1, 0, 0] (interpolation = 'vertex'); float[] primvars:skel:jointWeights = [1, 1, 1, 1] (interpolation = 'vertex')
          token[] skel:blendShapes = ['wide']; rel skel:blendShapeTargets = <w>
          def BlendShape 'w' { vector3f[] offsets = [(2, 0, 0)]; int[] pointIndices = [1] } } })");
  CHECK(has_bounds(asset, dvec3(0), {2, 3, 0}, 1e-4));
  CHECK(measured_whole(asset).area == Approx(4.5).epsilon(1e-4));
  CHECK(compute_mass_properties(Poser(pool()).posed(scene_of(asset), {{0}, 0.5}), std::nullopt, Progress()).area ==
        Approx(7).epsilon(1e-4));
}

}  // namespace
}  // namespace durer::test
