#include "tests/formats/opening.h"

namespace durer::test {

TEST_CASE("a table of points gives the same positions in every dialect") {
  for (const char* text : {
           "x,y,z,note\n1234.5,20,3,ok\n1240,30.25,4,\"a, \"\"b\"\"\"\n",
           "Point,Northing,Easting,Elevation,Code\n1,20,1234.5,3,GRD\n2,30.25,1240,4,top of kerb\n",
           ",x,y,z\n0,1234.5,20,3\n1,1240,30.25,4\n",
           "\"p\",\"Points:0\",\"Points:1\",\"Points:2\"\n9,1234.5,20,3\n8,1240,30.25,4\n",
           "x,y,z\n\"1,234.5\",20,3\n\"1,240\",30.25,4\n",
           "X (m);Y (m);Z (m)\n1.234,5;20;3\n1.240;30,25;4\n",
           "name\tPosition X\tunused\tPosition Y\tPosition Z\na 1\t1 234,5\t\t20\t3\nb 2\t1 240\t\t30,25\t4\n",
           "id;x;y;z\nA;1'234.5;20;3\nB;1'240;30.25;4\n",
           "# x y z\n1234.5, 20, 3\n1240, 30.25, 4\n",
           "P1,1234.5,20,3,tree\nP2,1240,30.25,4,pole\n",
       }) {
    CAPTURE(text);
    const Asset asset = opened("a.csv", text);
    CHECK(asset.statistics.points == 2);
    CHECK(has_bounds(asset, {1234.5, 20, 3}, {1240, 30.25, 4}));
    CHECK(asset.warnings.empty());
  }
}

TEST_CASE("an empty cell costs its own point, and does not shift the columns") {
  const Asset asset = opened("a.csv", "x,y,z,r,g,b\n1,2,3,9,9,9\n,5,6,200,200,200\n2,3,4,9,9,9\n");
  CHECK(has_bounds(asset, {1, 2, 3}, {2, 3, 4}));
  CHECK(warns(asset, "a.csv:3: a point does not have three usable numbers"));
  CHECK(contains(refusal("a.csv", "name,price\nbolt,3\n"), "has the three numbers of a point"));
}

TEST_CASE("without a header, a column that counts the rows is not a coordinate") {
  const Asset asset = opened("a.csv", "1,10.5,20,3\n2,11,21,3\n3,12,22,4\n4,13,23,5\n");
  CHECK((has_bounds(asset, {10.5, 20, 3}, {13, 23, 5}) && warns(asset, "point numbers")));
}

TEST_CASE("longitude and latitude become metres") {
  // At 60 degrees north, a degree is 55.80 km east to west and 111.41 km north to south.
  const Asset asset = opened("a.csv", "lat,lon,alt\n60,10,5\n60.001,10.001,7\n");
  CHECK(has_bounds(asset, {0, 0, 5}, {55.80, 111.41, 7}, 0.02));
}

}  // namespace durer::test
