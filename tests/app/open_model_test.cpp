#include "app/viewer/open_model.h"
#include "formats/files/warnings.h"

#include "formats/load.h"
#include "tests/support/folder.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

Scene two_triangles() {
  const Folder folder;
  Progress progress;
  return load_scene(std::vector<std::filesystem::path>{folder.write(
                        "a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\no a\nf 1 2 3\no b\nf 1 2 4\n")},
                    pool(), progress);
}

}  // namespace

TEST_CASE("the first model's options pass through previews, survive a reload, and do not reach the next model") {
  using Kind = OpenModel::Kind;
  ModelOptions options{
      .edits = {.cutaway = {Section{dvec3(1, 0, 0)}}, .overrides = {.ground = true, .variant = "red"}, .spread = 1}};
  options.parts.hidden = {"b"};
  const OpenModel empty(pool(), options, {64, 64});
  const OpenModel preview(pool(), two_triangles(), Kind::Preview, empty);
  const OpenModel later_preview(pool(), two_triangles(), Kind::Preview, preview);
  const OpenModel first(pool(), two_triangles(), Kind::Complete, later_preview);
  CHECK((first.edits().cutaway.section == options.edits.cutaway.section && first.edits().spread == 1));
  CHECK(first.inspector.hidden_names() == std::vector<std::string>{"b"});
  // The variant reached the complete scene, which does not have it.
  CHECK(first.warnings == std::vector<std::string>{"no variant is named " + in_quotes("red")});

  const OpenModel reloaded(pool(), two_triangles(), Kind::Reloaded, first);
  CHECK((reloaded.edits().cutaway.section && reloaded.inspector.hidden_names() == std::vector<std::string>{"b"}));
  const ModelEdits next = OpenModel(pool(), two_triangles(), Kind::Complete, reloaded).edits();
  CHECK((!next.cutaway.section && !next.cutaway.hidden && next.spread == 0 && next.overrides.ground));
}

TEST_CASE("applying stored edits undoes later ones") {
  OpenModel model(pool(), two_triangles(), OpenModel::Kind::Complete, OpenModel(pool(), {}, {64, 64}));
  const ModelEdits before = model.edits();
  model.state.place(0, {.translation = dvec3(5, 0, 0)});
  model.inspector.set_hidden(leaves_of(model.scene()).front(), true);
  model.state.overrides.ground = true;
  CHECK(model.edits() != before);
  model.apply(before);
  CHECK((model.edits() == before && model.scene().bounds().high.x == 1));
}

}  // namespace durer::test
