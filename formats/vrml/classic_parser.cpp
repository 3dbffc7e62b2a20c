#include <utility>

#include "formats/files/limits.h"
#include "formats/files/warnings.h"
#include "formats/text/numbers.h"
#include "formats/text/text_lines.h"
#include "formats/vrml/vrml_parsers.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

class VrmlTokens {
 public:
  enum class Kind : uint8_t { End, Word, Number, String, Bracket };

  VrmlTokens(std::istream& stream, const std::string& file, Progress& progress) : lines_(stream, file, progress) {
    take();
  }

  /// Returns the current token, and advances to the next.
  std::string take() {
    std::string taken = std::exchange(text, {});
    kind = skip_blanks() ? read() : Kind::End;
    return taken;
  }
  [[nodiscard]] bool is(std::string_view word) const { return kind != Kind::String && text == word; }
  bool take_if(std::string_view word) { return is(word) && !take().empty(); }
  [[nodiscard]] uint64_t line() const { return lines_.number(); }

  Kind kind = Kind::End;
  std::string text;

 private:
  static bool is_gap(char c) { return static_cast<unsigned char>(c) <= ' ' || c == ',' || c == '|'; }
  static bool is_bracket(char c) { return c == '{' || c == '}' || c == '[' || c == ']' || c == '(' || c == ')'; }

  bool skip_blanks() {
    for (;;) {
      while (!rest_.empty() && is_gap(rest_.front())) rest_.remove_prefix(1);
      if (!rest_.empty() && rest_.front() != '#') return true;
      rest_ = {};
      if (!lines_.next(rest_)) return false;
    }
  }

  Kind read() {
    const char first = rest_.front();
    if (first == '"') return read_string();
    size_t end = 1;
    while (!is_bracket(first) && end < rest_.size() && !is_gap(rest_[end]) && !is_bracket(rest_[end]) &&
           rest_[end] != '"' && rest_[end] != '#')
      ++end;
    text = rest_.substr(0, end);
    rest_.remove_prefix(end);
    if (is_bracket(first)) return Kind::Bracket;
    return is_digit(first) || first == '-' || first == '+' || first == '.' || text == "nan" ? Kind::Number : Kind::Word;
  }

  /// Windows paths are written with single backslashes, so only those before a quote or another are dropped.
  Kind read_string() {
    for (rest_.remove_prefix(1); !rest_.starts_with('"');) {
      if (rest_.empty() && !lines_.next(rest_)) return Kind::End;
      if (rest_.empty() || rest_.front() == '"') continue;
      if (rest_.starts_with("\\\"") || rest_.starts_with("\\\\")) rest_.remove_prefix(1);
      text += rest_.front();
      rest_.remove_prefix(1);
    }
    rest_.remove_prefix(1);
    return Kind::String;
  }

  TextLines lines_;
  std::string_view rest_;
};

class ClassicParser {
 public:
  ClassicParser(std::istream& stream, const std::string& file, Progress& progress)
      : tokens_(stream, file, progress), file_(file) {}

  VrmlTree parse() && {
    VrmlNode& root = tree_.nodes.emplace_back(VrmlNode{"Group"});
    while (tokens_.kind != Kind::End) {
      if (!skip_statement()) read_value(root.fields["children"], 0);
    }
    tree_.root = &root;
    return std::move(tree_);
  }

 private:
  using Kind = VrmlTokens::Kind;

  [[noreturn]] void fail() const {
    throw FileError(file_, tokens_.line(),
                    tokens_.kind == Kind::End ? "it is cut short" : in_quotes(tokens_.text) + " is not expected here");
  }

  /// Skips from an opening bracket to the matching closing one.
  void skip_brackets() {
    for (int64_t depth = 0; tokens_.kind != Kind::End;) {
      depth += (tokens_.is("{") || tokens_.is("[") ? 1 : 0) - (tokens_.is("}") || tokens_.is("]") ? 1 : 0);
      tokens_.take();
      if (depth <= 0) return;
    }
  }

  /// Skips a route, a prototype or an X3D header statement, which is a few words followed by up to two lists.
  bool skip_statement() {
    struct Statement {
      const char* keyword;
      int words;
      int lists;
    };
    for (const auto& [keyword, words, lists] : {Statement{"ROUTE", 3, 0},
                                                {"PROTO", 1, 2},
                                                {"EXTERNPROTO", 1, 2},
                                                {"PROFILE", 1, 0},
                                                {"COMPONENT", 1, 0},
                                                {"META", 2, 0},
                                                {"UNIT", 3, 0}}) {
      if (!tokens_.take_if(keyword)) continue;
      for (int i = 0; i < words; ++i) tokens_.take();
      for (int i = 0; i < lists; ++i) skip_brackets();
      return true;
    }
    return false;
  }

  /// Reads one number, string, word or node.
  void read_value(VrmlField& field, int depth) {
    if (tokens_.kind == Kind::End || tokens_.kind == Kind::Bracket) fail();
    if (tokens_.kind == Kind::Number) return field.numbers.push_back(number_in(tokens_.take()));
    if (tokens_.take_if("USE")) {
      const auto found = named_.find(tokens_.take());
      if (found == named_.end())
        return field.nodes.push_back(&tree_.nodes.emplace_back(VrmlNode{"USE", "", tokens_.line()}));
      found->second->is_shared = true;
      return field.nodes.push_back(found->second);
    }
    const std::string name = tokens_.take_if("DEF") ? tokens_.take() : "";
    const bool is_string = tokens_.kind == Kind::String;
    std::string word = tokens_.take();
    if (is_string || !tokens_.is("{")) return field.words.push_back(std::move(word));
    field.nodes.push_back(read_node(std::move(word), name, depth + 1));
  }

  void read_field(VrmlField& field, int depth) {
    const char* const end = tokens_.take_if("[") ? "]" : tokens_.take_if("(") ? ")" : nullptr;
    if (end != nullptr) {
      while (!tokens_.take_if(end)) {
        if (!skip_statement()) read_value(field, depth);
      }
      return;
    }
    read_value(field, depth);
    while (tokens_.kind == Kind::Number) read_value(field, depth);
  }

  const VrmlNode* read_node(std::string type, const std::string& name, int depth) {
    if (depth > kDeepestParts)
      throw FileError(file_, tokens_.line(), "nodes are nested more than " + std::to_string(kDeepestParts) + " deep");
    VrmlNode& node = tree_.nodes.emplace_back(VrmlNode{std::move(type), name, tokens_.line()});
    if (node.type == "Script") {
      skip_brackets();
    } else {
      for (tokens_.take(); !tokens_.take_if("}");) read_member(node, depth);
    }
    if (!name.empty()) named_[name] = &node;
    return &node;
  }

  /// In VRML 1.0, children stand among the fields, with no name of their own.
  void read_member(VrmlNode& node, int depth) {
    if (skip_statement()) return;
    if (tokens_.kind != Kind::Word) fail();
    if (tokens_.is("DEF") || tokens_.is("USE")) return read_value(node.fields["children"], depth);
    std::string word = tokens_.take();
    if (!tokens_.is("{")) return read_field(node.fields[word], depth);
    const VrmlNode* child = read_node(std::move(word), "", depth + 1);
    node.fields["children"].nodes.push_back(child);
  }

  VrmlTokens tokens_;
  const std::string& file_;
  VrmlTree tree_;
  std::map<std::string, VrmlNode*> named_;
};

}  // namespace

VrmlTree parse_vrml(std::istream& stream, const std::string& file, Progress& progress) {
  return ClassicParser(stream, file, progress).parse();
}

}  // namespace durer
