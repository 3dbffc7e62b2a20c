#include "formats/ifc/ifc_sweeps.h"
#include "formats/mesh/polygon_holes.h"
#include "tests/formats/opening.h"

namespace durer::test {
namespace {

/// The wall's shape is the item #1, and #90 is its placement. IFC's (x, y, z) is shown at (x, z, -y).
Asset wall_of(const std::string& instances) {
  return opened("a.ifc", "ISO-10303-21;HEADER;FILE_SCHEMA ( ( 'IFC4' ) );ENDSEC;DATA;\n" + instances + R"(
      #91=IFCSHAPEREPRESENTATION($,'Body',$,(#1)); #92=IFCPRODUCTDEFINITIONSHAPE($,$,(#91));
      #93=IFCWALL('0',$,'T\X2\00FC\X0\r; /* 1 */',$,$,#90,#92,$); ENDSEC; END-ISO-10303-21;)");
}

double volume_of(const Facets& facets) {
  double sum = 0;
  for (const auto& [corners, material] : facets) sum += glm::determinant(dmat3(corners[0], corners[1], corners[2]));
  return sum / 6;
}

const std::string kCube = "#2=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,2.,2.); #3=IFCEXTRUDEDAREASOLID(#2,$,$,2.);";

}  // namespace

TEST_CASE("IFC's solids have the areas of their formulas") {
  const std::string corners =
      "#2=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(4.,0.,0.),(4.,4.,0.),(0.,4.,0.),(1.,1.,0.),(2.,1.,0.),(1.,2.,0.)));";
  const std::string plane = kCube +
                            "#4=IFCCARTESIANPOINT((0.,0.,0.5)); #5=IFCAXIS2PLACEMENT3D(#4,$,$); #6=IFCPLANE(#5); "
                            "#1=IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#3,#7);";
  for (const auto& [instances, area] : std::vector<std::pair<std::string, double>>{
           {corners + "#1=IFCTRIANGULATEDFACESET(#2,$,$,((1,2,3)),(2,3,4));", 8},
           {corners + "#3=IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,2,3,4),((5,6,7))); #1=IFCPOLYGONALFACESET(#2,$,(#3),$);",
            15.5},
           {"#2=IFCISHAPEPROFILEDEF(.AREA.,$,$,4.,6.,1.,1.); #1=IFCEXTRUDEDAREASOLID(#2,$,$,1.);", 2 * 12 + 26},
           {"#2=IFCCIRCLEHOLLOWPROFILEDEF(.AREA.,$,$,2.,1.); #1=IFCEXTRUDEDAREASOLID(#2,$,$,5.);", 36 * kPi},
           {"#1=IFCSPHERE($,1.);", 4 * kPi},
           {corners + "#3=IFCINDEXEDPOLYCURVE(#2,(IFCLINEINDEX((1,2,3))),$); #1=IFCSWEPTDISKSOLID(#3,0.5,$,$,$);",
            8.5 * kPi},
           {plane + "#7=IFCHALFSPACESOLID(#6,.F.);", 8 + 8 * 0.5},
           {plane + "#7=IFCHALFSPACESOLID(#6,.T.);", 8 + 8 * 1.5},
       }) {
    const std::string shown = instances;
    CAPTURE(shown);
    const Asset asset = wall_of(instances);
    CHECK(asset.warnings.empty());
    CHECK(measured_whole(asset).area == Approx(area).epsilon(0.02));
  }
}

TEST_CASE("an IFC element keeps its name, colour, units and far placement, and loses its openings") {
  const Asset asset = wall_of(kCube + R"(#1=IFCCSGSOLID(#3);
      #10=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.); #11=IFCUNITASSIGNMENT((#10)); #12=IFCPROJECT('1',$,$,$,$,$,$,$,#11);
      #20=IFCCARTESIANPOINT((2600000000.,0.,0.)); #21=IFCAXIS2PLACEMENT3D(#20,$,$); #90=IFCLOCALPLACEMENT($,#21);
      #30=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1.,1.); #31=IFCEXTRUDEDAREASOLID(#30,$,$,2.);
      #32=IFCSHAPEREPRESENTATION($,'Body',$,(#31)); #33=IFCPRODUCTDEFINITIONSHAPE($,$,(#32));
      #34=IFCOPENINGELEMENT('2',$,$,$,$,#90,#33,$); #35=IFCRELVOIDSELEMENT('3',$,$,$,#93,#34);
      #40=IFCCOLOURRGB($,1.,0.,0.); #41=IFCSURFACESTYLESHADING(#40,$); #42=IFCSURFACESTYLE('Brick',.BOTH.,(#41));
      #43=IFCSTYLEDITEM($,(#42),$); #44=IFCSTYLEDREPRESENTATION($,$,$,(#43)); #45=IFCMATERIAL('Brick');
      #46=IFCMATERIALDEFINITIONREPRESENTATION($,$,(#44),#45); #47=IFCRELASSOCIATESMATERIAL('4',$,$,$,(#93),#45);)");
  CHECK(has_bounds(asset, {2599999.999, 0, -0.001}, {2600000.001, 0.002, 0.001}, 1e-8));
  CHECK(measured_whole(asset).area == Approx((24 - 2 + 8) * 1e-6).epsilon(1e-4));
  CHECK(object_names(asset) == std::vector<std::string>{"T\xC3\xBCr; /* 1 */"});
  CHECK(asset.materials.at(asset.meshes.front()->submeshes.front().material).diffuse == vec3(1, 0, 0));
}

TEST_CASE("IFC names a shape that it cannot draw, and refuses one that contains itself") {
  CHECK(contains(error_of([] { wall_of("#1=IFCSECTIONEDSPINE($,$,$);"); }),
                 "a.ifc:2: nothing in it can be drawn; IFCSECTIONEDSPINE is not supported"));
  CHECK(contains(error_of([] { wall_of("#1=IFCCSGSOLID(#1);"); }), "contains itself"));
}

TEST_CASE("subtracting boxes on a grid leaves the volume of the uncovered cells") {
  Random random(26);
  const auto box = [](const glm::ivec3& low, const glm::ivec3& size) {
    return extruded({rectangle_loop(size.x, size.y)},
                    frame_of(dvec3(low) + dvec3(size.x, size.y, 0) / 2.0, {0, 0, 1}, {1, 0, 0}), {0, 0, size.z});
  };
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<Facets> cutters;
    std::array<bool, 64> is_cut{};
    for (int i = 0; i < 3; ++i) {
      const glm::ivec3 low{random.whole(-1, 3), random.whole(-1, 3), random.whole(-1, 3)};
      const glm::ivec3 size{random.whole(1, 4), random.whole(1, 4), random.whole(1, 4)};
      cutters.push_back(box(low, size));
      for (int cell = 0; cell < 64; ++cell) {
        const glm::ivec3 at = glm::ivec3(cell % 4, cell / 4 % 4, cell / 16) - low;
        is_cut[static_cast<size_t>(cell)] |= at == glm::clamp(at, glm::ivec3(0), size - 1);
      }
    }
    CAPTURE(trial);
    const Facets rest = difference_of(box(glm::ivec3(0), glm::ivec3(4)), cutters, [](uint64_t /*steps*/) {});
    CHECK(std::abs(volume_of(rest) - static_cast<double>(std::count(is_cut.begin(), is_cut.end(), false))) < 1e-6);
  }
}

TEST_CASE("a polygon with holes is covered exactly once") {
  Random random(5);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<Polyline> loops{rectangle_loop(10, 10)};
    for (int cell = 0; cell < 16; ++cell) {
      const ivec2 place(cell % 4, cell / 4);
      const dvec3 centre = dvec3(dvec2(place) * 2.0 - 3.0, 0) + random.in_cube(trial % 2 * 0.3) * dvec3(1, 1, 0);
      if (random.whole(0, 1) == 1)
        loops.push_back(transformed(rectangle_loop(1, 1), frame_of(centre, {0, 0, 1}, {1, 0, 0})));
    }
    double area = 0;
    for (const auto& [a, b, c] : triangulate_with_holes(loops)) area += glm::length(glm::cross(b - a, c - a)) / 2;
    CAPTURE(trial);
    CHECK(area == Approx(101 - static_cast<double>(loops.size())).epsilon(1e-6));
  }
}

}  // namespace durer::test
