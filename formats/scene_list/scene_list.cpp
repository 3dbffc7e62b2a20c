#include "formats/scene_list/scene_list.h"

#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/files/warnings.h"
#include "formats/reader/format.h"
#include "formats/text/numbers.h"
#include "formats/text/sniff.h"
#include "formats/text/text_reader.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

class SceneLine {
 public:
  SceneLine(std::string_view text, const std::string& file, uint64_t line)
      : rest_(trim(text)), file_(file), line_(line) {}

  /// Returns nothing for a blank line, a comment or the version line.
  std::optional<SceneListEntry> read() {
    if (at_end()) return std::nullopt;
    if (to_lower(peek()) == "durer-scene") return check_version();
    SceneListEntry entry{.model = take_name(), .line = line_};
    if (entry.model.empty()) fail("the name of the model is empty");
    if (!at_end() && !is_placement_word(peek())) entry.texture = take_name();
    while (!at_end()) read_placement(entry.placement);
    return entry;
  }

 private:
  static bool is_placement_word(std::string_view word) {
    const std::string lower = to_lower(word);
    return lower == "translate" || lower == "rotate" || lower == "scale";
  }

  [[noreturn]] void fail(const std::string& cause) const { throw FileError(file_, line_, cause); }
  [[nodiscard]] bool at_end() const { return peek().empty() || peek().front() == '#'; }
  [[nodiscard]] std::string_view peek() const {
    std::string_view ahead = rest_;
    return take_word(ahead);
  }

  std::nullopt_t check_version() {
    take_word(rest_);
    const std::vector<double> version = take_numbers();
    if (version.size() != 1 || version[0] < 1) fail("durer-scene must be followed by a version number");
    if (version[0] > kSceneListVersion)
      fail("this list is for a later Durer; this one reads version " + std::to_string(kSceneListVersion));
    return std::nullopt;
  }

  std::string take_name() {
    rest_ = trim(rest_);
    // Word processors turn quotation marks into typographic ones.
    for (const auto& [open, close] :
         {std::pair<std::string_view, std::string_view>{"\"", "\""}, {"\xE2\x80\x9C", "\xE2\x80\x9D"}}) {
      if (!rest_.starts_with(open)) continue;
      const size_t end = rest_.find(close, open.size());
      if (end == std::string_view::npos) fail("a quotation mark is not closed");
      std::string name(rest_.substr(open.size(), end - open.size()));
      rest_.remove_prefix(end + close.size());
      return name;
    }
    return std::string(take_word(rest_));
  }

  std::vector<double> take_numbers() {
    std::vector<double> numbers;
    for (std::optional<double> number; (number = parse_number(mended_number(peek()))); take_word(rest_)) {
      if (std::abs(*number) >= kLargestCoordinate) fail("a number is 1e30 or more");
      numbers.push_back(*number);
    }
    return numbers;
  }

  void read_placement(Placement& placement) {
    const std::string word = to_lower(take_word(rest_));
    if (!is_placement_word(word))
      fail("expected translate, rotate or scale, not " + in_quotes(word) +
           "; put names with spaces in quotation marks");
    std::vector<double> numbers = take_numbers();
    if (word == "scale" && numbers.size() == 1) numbers.assign(3, double{numbers[0]});
    if (numbers.size() != 3) fail(word + " needs three numbers");
    const dvec3 value(numbers[0], numbers[1], numbers[2]);
    if (word == "scale" && glm::any(glm::lessThan(glm::abs(value), dvec3(1e-30)))) fail("a scale must not be 0");
    (word == "translate" ? placement.translation : word == "rotate" ? placement.rotation : placement.scale) = value;
  }

  std::string_view rest_;
  const std::string& file_;
  uint64_t line_;
};

}  // namespace

std::vector<SceneListEntry> parse_scene_list(std::istream& stream, const std::string& file) {
  if (const auto content = describe_content(first_bytes(stream, 1024)))
    throw WrongFormat(file, "it is not a scene list but " + *content);
  std::vector<SceneListEntry> entries;
  TextBlocks blocks(stream, file, 1 << 20);
  uint64_t lines_before = 0;
  for (std::string block; blocks.next(block);) {
    Lines lines(block, [](std::string_view /*word*/) { return true; });  // Lines are never wrapped in this format.
    for (std::string_view line; lines.next(line);) {
      if (auto entry = SceneLine(line, file, lines_before + lines.number()).read())
        entries.push_back(std::move(*entry));
    }
    lines_before += lines.count();
  }
  if (entries.empty()) throw FileError(file, "the scene list is empty: it names no models");
  return entries;
}

}  // namespace durer
