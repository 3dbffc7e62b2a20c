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

  VrmlTokens(std::istream& stream, bool is_version_1, const std::string& file, Progress& progress)
      : lines_(stream, file, progress), is_version_1_(is_version_1) {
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
  /// VRML 1.0 writes bit masks as (A | B). Later versions allow those characters in names.
  [[nodiscard]] bool is_gap(char c) const {
    return static_cast<unsigned char>(c) <= ' ' || c == ',' || (is_version_1_ && c == '|');
  }
  [[nodiscard]] bool is_bracket(char c) const {
    return c == '{' || c == '}' || c == '[' || c == ']' || (is_version_1_ && (c == '(' || c == ')'));
  }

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
  bool is_version_1_;
  std::string_view rest_;
};

class ClassicParser {
 public:
  ClassicParser(std::istream& stream, bool is_version_1, VrmlFile& file, VrmlTree& tree, Progress& progress)
      : tokens_(stream, is_version_1, file.name, progress), file_(file), tree_(tree) {}

  void parse() {
    VrmlNode& root = tree_.nodes.emplace_back(VrmlNode{"Group", "", 0, &file_});
    while (tokens_.kind != Kind::End) {
      if (!read_statement(0)) read_value(root.fields["children"], 0);
    }
    file_.root = &root;
  }

 private:
  using Kind = VrmlTokens::Kind;

  [[noreturn]] void fail() const {
    throw FileError(file_.name, tokens_.line(),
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

  void expect(std::string_view token) {
    if (!tokens_.take_if(token)) fail();
  }

  void check_depth(int depth) const {
    if (depth > kDeepestParts)
      throw FileError(file_.name, tokens_.line(),
                      "nodes are nested more than " + std::to_string(kDeepestParts) + " deep");
  }

  /// Reads a statement that is not a node, if one comes next.
  bool read_statement(int depth) {
    if (tokens_.kind != Kind::Word) return false;
    if (tokens_.is("PROTO") || tokens_.is("EXTERNPROTO")) {
      read_prototype(tokens_.take() == "EXTERNPROTO", depth + 1);
      return true;
    }
    if (tokens_.take_if("UNIT")) {
      const std::string category = tokens_.take();
      tokens_.take();
      file_.set_unit(category, number_in(tokens_.take()));
      return true;
    }
    for (const auto& [keyword, words] :
         {std::pair{"ROUTE", 3}, {"PROFILE", 1}, {"COMPONENT", 1}, {"META", 2}, {"IMPORT", 1}, {"EXPORT", 1}}) {
      if (!tokens_.take_if(keyword)) continue;
      for (int i = 0; i < words; ++i) tokens_.take();
      if (tokens_.take_if("AS")) tokens_.take();
      return true;
    }
    return false;
  }

  void read_prototype(bool is_external, int depth) {
    check_depth(depth);
    VrmlPrototype& prototype = tree_.prototypes.emplace_back(VrmlPrototype{tokens_.take()});
    for (expect("["); !tokens_.take_if("]");) {
      if (tokens_.kind != Kind::Word) fail();
      const std::string access = tokens_.take();
      tokens_.take();  // The field's type is not needed.
      const std::string name = tokens_.take();
      const bool has_value =
          access == "field" || access == "exposedField" || access == "initializeOnly" || access == "inputOutput";
      if (has_value && !is_external) read_field(prototype.defaults[name], depth);
    }
    VrmlField body;
    const VrmlPrototype* external = nullptr;
    if (is_external) {
      read_field(body, depth);
      external = tree_.find_external(body, file_);
    } else {
      // The body has its own scope of names.
      auto outer_names = std::exchange(named_, {});
      for (expect("{"); !tokens_.take_if("}");) {
        if (!read_statement(depth)) read_value(body, depth);
      }
      named_ = std::move(outer_names);
      if (!body.nodes.empty()) prototype.body = body.nodes.front();
      file_.prototypes.push_back(&prototype);
    }
    // An external prototype that was not found may be a built-in node, which older files declare in this way.
    if (!is_external || external != nullptr) prototypes_[prototype.name] = is_external ? external : &prototype;
  }

  /// Reads one number, string, word or node.
  void read_value(VrmlField& field, int depth) {
    if (tokens_.kind == Kind::End || tokens_.kind == Kind::Bracket) fail();
    if (tokens_.kind == Kind::Number) return field.numbers.push_back(vrml_number(tokens_.take()));
    if (tokens_.take_if("USE")) {
      const auto found = named_.find(tokens_.take());
      if (found == named_.end())
        return field.nodes.push_back(&tree_.nodes.emplace_back(VrmlNode{"USE", "", tokens_.line(), &file_}));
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
    if (tokens_.take_if("IS")) {
      field.link = tokens_.take();
      return;
    }
    const char* const end = tokens_.take_if("[") ? "]" : tokens_.take_if("(") ? ")" : nullptr;
    if (end != nullptr) {
      while (!tokens_.take_if(end)) {
        if (!read_statement(depth)) read_value(field, depth);
      }
      return;
    }
    read_value(field, depth);
    while (tokens_.kind == Kind::Number) read_value(field, depth);
  }

  const VrmlNode* read_node(std::string type, const std::string& name, int depth) {
    check_depth(depth);
    VrmlNode& node = tree_.nodes.emplace_back(VrmlNode{std::move(type), name, tokens_.line(), &file_});
    if (const auto found = prototypes_.find(node.type); found != prototypes_.end()) node.prototype = found->second;
    if (node.type == "Script") {
      skip_brackets();
    } else {
      for (tokens_.take(); !tokens_.take_if("}");) read_member(node, depth);
    }
    const VrmlNode* whole = tree_.complete(node);
    if (!name.empty()) named_[name] = whole;
    return whole;
  }

  /// In VRML 1.0, children stand among the fields, with no name of their own.
  void read_member(VrmlNode& node, int depth) {
    if (read_statement(depth)) return;
    if (tokens_.kind != Kind::Word) fail();
    if (tokens_.is("DEF") || tokens_.is("USE")) return read_value(node.fields["children"], depth);
    std::string word = tokens_.take();
    if (!tokens_.is("{")) return read_field(node.fields[word], depth);
    const VrmlNode* child = read_node(std::move(word), "", depth + 1);
    node.fields["children"].nodes.push_back(child);
  }

  VrmlTokens tokens_;
  VrmlFile& file_;
  VrmlTree& tree_;
  std::map<std::string, const VrmlNode*> named_;
  std::map<std::string, const VrmlPrototype*> prototypes_;
};

}  // namespace

void parse_vrml(std::istream& stream, bool is_version_1, VrmlFile& file, VrmlTree& tree, Progress& progress) {
  ClassicParser(stream, is_version_1, file, tree, progress).parse();
}

}  // namespace durer
