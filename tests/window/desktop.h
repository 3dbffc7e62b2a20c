// A private X server, and a user at it.
#pragma once

#include <memory>

#include <optional>
#include "tests/support/basics.h"
#include "tests/support/program.h"

namespace durer::test {

class Desktop {
 public:
  /// Starts durer and waits for its window; a size of 0 leaves that to it. Its settings are kept in `home`, or in a new
  /// folder, and the programs in that folder are the only ones that it finds. With DURER_WINE_PROGRAM set, that
  /// Windows program runs in its place.
  explicit Desktop(std::vector<std::string> arguments, ivec2 window_size = {800, 600}, const Folder* home = nullptr,
                   std::vector<std::string> environment = {});
  ~Desktop();
  Desktop(const Desktop&) = delete;
  Desktop& operator=(const Desktop&) = delete;

  Process& program() { return *program_; }

  [[nodiscard]] Image screenshot() const;
  [[nodiscard]] std::string title() const;
  /// Captures the window repeatedly until the image passes `test`, for at most two minutes.
  [[nodiscard]] bool comes_to_show(const std::function<bool(const Image&)>& test) const;
  /// Returns the window's image once it has stopped changing.
  [[nodiscard]] Image settled() const;

  /// These return only the part of the window that shows the model.
  [[nodiscard]] Image view() const;
  [[nodiscard]] Image settled_view() const;
  [[nodiscard]] bool view_comes_to_show(const std::function<bool(const Image&)>& test) const;

  /// Returns the place of the last visible and enabled control with this name, if there is one. "Viewport" is the
  /// image.
  [[nodiscard]] std::optional<PixelRect> control(std::string_view name) const;
  /// Waits until a control is there and has stopped moving. Returns the point that is `fraction` of the way across it.
  [[nodiscard]] ivec2 place_of(std::string_view name, vec2 fraction = vec2(0.5F)) const;
  void click(std::string_view name, vec2 fraction = vec2(0.5F)) const;
  /// These test whether any visible text contains `text`.
  [[nodiscard]] bool says(std::string_view text) const;
  [[nodiscard]] bool comes_to_say(std::string_view text) const;

  // Places are in the window's pixels. Keys have X's names, such as "w" and "F3".
  void move_to(ivec2 place) const;
  void set_button(int button, bool down) const;
  void click(ivec2 place, int button = 1) const;
  void set_key(const char* name, bool down) const;
  void press(const char* name) const;
  void press_with_control(const char* name) const;
  void press_with_shift(const char* name) const;
  void resize(ivec2 size) const;
  /// Drops files by the XDND protocol, as a file manager does.
  void drop(const std::vector<std::string>& files) const;

 private:
  struct Connection;
  [[nodiscard]] std::string controls() const;
  Folder home_;
  Process server_;
  std::unique_ptr<Connection> x_;
  std::unique_ptr<Process> program_;
};

bool eventually(const std::function<bool()>& condition);

}  // namespace durer::test
