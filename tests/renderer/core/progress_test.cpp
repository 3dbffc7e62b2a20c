#include "renderer/core/progress.h"

#include "tests/support/basics.h"

namespace durer::test {

TEST_CASE("cancelling a task sets the flags of its subtasks, but not that of its parent") {
  Progress root;
  Progress child(&root);
  const Progress grandchild(&child);
  CHECK_FALSE(is_cancelled(grandchild.cancel_flag()));
  child.cancel();
  CHECK(is_cancelled(grandchild.cancel_flag()));
  CHECK_FALSE(is_cancelled(root.cancel_flag()));

  const Progress sibling(&root);
  root.cancel();
  CHECK(is_cancelled(sibling.cancel_flag()));
}

}  // namespace durer::test
