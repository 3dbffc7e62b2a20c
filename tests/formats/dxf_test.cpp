#include <algorithm>

#include "formats/dxf/dxf_colours.h"
#include "tests/formats/opening.h"

namespace durer::test {
namespace {

/// The arguments have spaces in place of line ends. DXF's (x, y, z) is shown at (x, z, -y).
Asset drawing_of(const std::string& entities, const std::string& before = "") {
  std::string text = "0 SECTION 2 BLOCKS " + before + "0 ENDSEC 0 SECTION 2 ENTITIES " + entities + " 0 ENDSEC 0 EOF";
  std::replace(text.begin(), text.end(), ' ', '\n');
  return opened("a.dxf", text);
}

const std::string kUprightSquare = "0 3DFACE 11 1 12 1 32 1 13 0 23 0 33 1 ";

}  // namespace

TEST_CASE("DXF's curves have the bounds of their definitions") {
  struct Case {
    const char* entity;
    dvec3 low;
    dvec3 high;
  };
  for (const auto& [entity, low, high] : {
           Case{"0 CIRCLE 10 1 20 0 40 2", {-1, 0, -2}, {3, 0, 2}},
           {"0 CIRCLE 10 5 40 1 210 0 220 0 230 -1", {-6, 0, -1}, {-4, 0, 1}},
           {"0 ARC 40 1 50 270 51 90", {0, 0, -1}, {1, 0, 1}},
           {"0 ELLIPSE 11 0 21 2 40 0.5 41 0 42 6.28319", {-1, 0, -2}, {1, 0, 2}},
           {"0 LWPOLYLINE 38 3 10 0 20 0 42 1 10 2 20 0", {0, 3, 0}, {2, 3, 1}},
           {"0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 10 1 20 2 10 2", {0, 0, -1}, {2, 0, 0}},
           {"0 LINE 11 1 39 2", {0, 0, 0}, {1, 2, 0}},
       }) {
    const std::string shown = entity;
    CAPTURE(shown);
    CHECK(has_bounds(drawing_of(entity), low, high));
  }
}

TEST_CASE("a DXF block is scaled and turned about its base point, also in an array and far from the origin") {
  const std::string block = "0 BLOCK 2 Bar 10 1 0 LINE 10 1 11 2 0 ENDBLK ";
  CHECK(has_bounds(drawing_of("0 INSERT 2 BAR 10 5 41 3 50 90", block), {5, 0, -3}, {5, 0, 0}));
  CHECK(has_bounds(drawing_of("0 INSERT 2 Bar 10 32500000.25 70 3 44 2", block), {32500000.25, 0, 0},
                   {32500005.25, 0, 0}));
  const Asset cycle = drawing_of("0 INSERT 2 A", "0 BLOCK 2 A 0 LINE 11 1 0 INSERT 2 A 0 ENDBLK ");
  CHECK((cycle.statistics.lines == 1 && warns(cycle, "contains itself")));
}

TEST_CASE("DXF colours come from the entity, its block reference or its layer") {
  const auto colour_of = [](const std::string& entities, const std::string& before) {
    return pixel_at(draw_unit_square(drawing_of(entities, "0 LAYER 2 Wall 62 5 " + before)), 0.5, 0.5);
  };
  CHECK(colour_of(kUprightSquare + "8 WALL", "") == kBlue);
  CHECK(colour_of(kUprightSquare + "8 Wall 62 1 420 65280", "") == kGreen);
  CHECK(colour_of("0 INSERT 2 B 8 Wall 62 1", "0 BLOCK 2 B " + kUprightSquare + "62 0 0 ENDBLK ") == kRed);
  CHECK(colour_of("0 INSERT 2 B 8 Wall 62 1", "0 BLOCK 2 B " + kUprightSquare + "8 0 0 ENDBLK ") == kBlue);
  CHECK(distance(aci_colour(30), pack_rgba(255, 127, 0)) <= 1);
  CHECK(distance(aci_colour(153), pack_rgba(102, 153, 204)) <= 1);
}

TEST_CASE("DXF names what it does not draw, and the line of an error") {
  const Asset asset = drawing_of(kUprightSquare + "0 3DSOLID 0 LINE 8 Off 11 9", "0 LAYER 2 Off 62 -1 ");
  CHECK((asset.statistics.lines == 0 && warns(asset, "ACIS") && warns(asset, "off or frozen")));
  CHECK(contains(refusal("a.dxf", "0\nSECTION\nten\n1\n"), "a.dxf:3: \"ten\" is not a DXF group code"));
}

TEST_CASE("binary DXF reads like text") {
  std::string bytes = std::string("AutoCAD Binary DXF\r\n\x1A") + '\0';
  const auto add_text = [&](int16_t code, const char* text) { bytes += packed<int16_t>({code}) + text + '\0'; };
  add_text(0, "SECTION");
  add_text(2, "ENTITIES");
  add_text(0, "LINE");
  bytes += packed<int16_t>({62, 1, 11}) + packed<double>({2.5});
  add_text(0, "EOF");
  CHECK(has_bounds(opened("a.dxf", bytes), dvec3(0), {2.5, 0, 0}));
}

}  // namespace durer::test
