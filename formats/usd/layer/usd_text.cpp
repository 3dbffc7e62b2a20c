// Parses USD's text format.
#include <cmath>
#include "formats/files/limits.h"
#include "formats/usd/layer/usd_layer.h"
#include "formats/usd/layer/usd_tokens.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using TokenKind = UsdTokens::Kind;

UsdStoredValue stored_value(UsdValue value) {
  return [shared = std::make_shared<const UsdValue>(std::move(value))] { return shared; };
}

/// Makes a path absolute. A relative one starts at the prim `anchor`.
std::string anchored_path(std::string_view path, const std::string& anchor) {
  if (path.empty() || path.starts_with('/')) return std::string(path);
  std::string whole = without_variants(anchor);
  for (const std::string_view part : split(path, '/')) {
    if (part == "..") {
      whole.resize(whole.empty() ? 0 : whole.rfind('/'));
    } else if (part != ".") {
      whole.append(part.starts_with('.') ? "" : "/").append(part);
    }
  }
  return whole;
}

class UsdTextParser {
 public:
  UsdTextParser(std::string_view text, const std::string& file) : tokens_(text, file) {}

  UsdLayer parse() && {
    read_metadata("");
    while (tokens_.kind() != TokenKind::End) {
      if (!read_prim_or_order("", 0) && !tokens_.accept(";")) tokens_.refuse_token("def, over or class");
    }
    return std::move(layer_);
  }

 private:
  /// Skips a dictionary or a spline.
  void skip_braces() {
    for (size_t depth = 0;;) {
      if (tokens_.kind() == TokenKind::End) tokens_.refuse_token("\"}\"");
      depth += tokens_.is("{") ? 1 : 0;
      depth -= tokens_.is("}") ? 1 : 0;
      tokens_.advance();
      if (depth == 0) return;
    }
  }

  void read_atom(UsdValue& value) {
    if (tokens_.kind() == TokenKind::Number) return value.numbers.push_back(tokens_.take_number());
    if (tokens_.is("{")) return skip_braces();
    if (tokens_.kind() == TokenKind::Symbol || tokens_.kind() == TokenKind::End) tokens_.refuse_token("a value");
    const bool is_word = tokens_.kind() == TokenKind::Word;
    std::string text = tokens_.take(tokens_.kind(), "");
    if (!is_word) return value.texts.push_back(std::move(text));
    if (text == "None") value.is_blocked = true;
    if (text == "true" || text == "True" || text == "false" || text == "False")
      value.numbers.push_back(text.size() == 4 ? 1 : 0);
    if (text == "inf" || text == "-inf" || text == "nan")
      value.numbers.push_back(text == "nan" ? NAN : text == "inf" ? INFINITY : -INFINITY);
  }

  /// Reads an atom, or a tuple whose members may be tuples.
  void read_element(UsdValue& value, int depth = 0) {
    if (depth == 2 || !tokens_.accept("(")) return read_atom(value);
    while (!tokens_.accept(")")) {
      read_element(value, depth + 1);
      if (!tokens_.is(")")) tokens_.expect(",");
    }
  }

  /// Calls read() for each member of a list in brackets, or once if there is no bracket.
  template <class Read>
  void read_one_or_list(const Read& read) {
    if (!tokens_.accept("[")) return read();
    while (!tokens_.accept("]")) {
      read();
      if (!tokens_.is("]")) tokens_.expect(",");
    }
  }

  UsdValue read_value(std::string_view type = "") {
    UsdValue value;
    read_one_or_list([&] {
      const size_t before = value.numbers.size();
      read_element(value);
      if (before == 0) value.width = std::max<size_t>(value.numbers.size(), 1);
      if (before > 0 && value.numbers.size() - before != value.width)
        tokens_.refuse("the elements of an array differ in length");
    });
    for (auto q = value.numbers.begin(); type.starts_with("quat") && value.width == 4 && q != value.numbers.end();
         q += 4)
      std::rotate(q, q + 1, q + 4);
    return value;
  }

  UsdTarget read_target(const std::string& anchor, bool has_options) {
    UsdTarget target;
    if (tokens_.kind() == TokenKind::String) return {.path = tokens_.take(TokenKind::String, "")};
    const bool has_asset = tokens_.kind() == TokenKind::Asset;
    if (has_asset) target.asset = tokens_.take(TokenKind::Asset, "");
    if (!has_asset || tokens_.kind() == TokenKind::Path)
      target.path = anchored_path(tokens_.take(TokenKind::Path, "a path"), anchor);
    if (!has_options) return target;
    read_entries([&](const std::string& /*edit*/, const std::string& key) {
      const UsdValue value = read_value();
      if (key == "offset") target.time.offset = value.number(0);
      if (key == "scale") target.time.scale = value.number(1);
    });
    return target;
  }

  std::vector<UsdTarget> read_targets(const std::string& anchor, bool has_options) {
    std::vector<UsdTarget> targets;
    if (!tokens_.accept("None")) read_one_or_list([&] { targets.push_back(read_target(anchor, has_options)); });
    return targets;
  }

  static void edit_list(UsdListEdit& list, const std::string& edit, std::vector<UsdTarget> targets) {
    if (edit.empty()) {
      list.replacement = std::move(targets);
    } else if (edit != "reorder") {
      std::vector<UsdTarget>& own = edit == "prepend"  ? list.prepended
                                    : edit == "delete" ? list.deleted
                                                       : list.appended;
      own.insert(own.end(), targets.begin(), targets.end());
    }
  }

  /// Returns the list operation that comes next, if there is one.
  std::string read_edit() {
    for (const char* edit : {"prepend", "append", "add", "delete", "reorder"}) {
      if (tokens_.accept(edit)) return edit;
    }
    return "";
  }

  /// If parentheses follow, this calls read(edit, key) at the value of each entry in them.
  void read_entries(const std::function<void(const std::string&, const std::string&)>& read) {
    if (!tokens_.accept("(")) return;
    while (!tokens_.accept(")")) {
      if (tokens_.kind() == TokenKind::String || tokens_.is(";")) {
        tokens_.advance();
        continue;
      }
      const std::string edit = read_edit();
      const std::string key = tokens_.take(TokenKind::Word, "the name of a metadata field");
      tokens_.expect("=");
      if (!tokens_.is(")")) read(edit, key);
    }
  }

  void read_selections(UsdSpec& spec) {
    tokens_.expect("{");
    while (!tokens_.accept("}")) {
      if (tokens_.accept(";")) continue;
      tokens_.take(TokenKind::Word, "a type");
      const std::string set =
          tokens_.take(tokens_.kind() == TokenKind::String ? TokenKind::String : TokenKind::Word, "a name");
      tokens_.expect("=");
      spec.selections[set] = read_value().text();
    }
  }

  void read_metadata(const std::string& path) {
    constexpr std::array<std::string_view, kUsdLists> kListKeys{"inherits", "variantSets", "references", "payload",
                                                                "specializes"};
    UsdSpec& spec = layer_.specs[path];
    read_entries([&](const std::string& edit, const std::string& key) {
      layer_.note_field(key);
      const auto list = static_cast<UsdList>(std::find(kListKeys.begin(), kListKeys.end(), key) - kListKeys.begin());
      if (list < kUsdLists) {
        edit_list(spec.lists[list], edit, read_targets(path, true));
      } else if (key == "subLayers") {
        layer_.sublayers = read_targets(path, true);
      } else if (key == "variants") {
        read_selections(spec);
      } else {
        spec.metadata[key] = stored_value(read_value());
      }
    });
  }

  void read_samples(UsdProperty& property, const std::string& type) {
    std::map<double, UsdStoredValue> samples;
    tokens_.expect("{");
    while (!tokens_.accept("}")) {
      const double time = tokens_.take_number();
      if (std::isnan(time)) tokens_.refuse("a time code is out of range");
      tokens_.expect(":");
      samples[time] = stored_value(read_value(type));
      if (!tokens_.is("}")) tokens_.expect(",");
    }
    property.samples.assign(samples.begin(), samples.end());
  }

  void read_property(const std::string& path) {
    const std::string edit = read_edit();
    while (tokens_.accept("custom") || tokens_.accept("uniform") || tokens_.accept("varying") ||
           tokens_.accept("config")) {
    }
    const std::string type = tokens_.take(TokenKind::Word, "a prim or a property");
    if (edit == "reorder" && tokens_.accept("=")) {
      read_value();
      return;
    }
    if (tokens_.accept("[")) tokens_.expect("]");
    const std::string name = tokens_.take(TokenKind::Word, "the name of a property");
    const size_t dot = std::min(name.find('.'), name.size());
    const std::string_view field = std::string_view(name).substr(std::min(dot + 1, name.size()));
    layer_.note_field(field);
    UsdProperty& property = layer_.specs[path].properties[name.substr(0, dot)];
    if (tokens_.accept("=")) {
      if (field == "timeSamples") {
        read_samples(property, type);
      } else if (field == "connect" || type == "rel") {
        edit_list(property.targets, edit, read_targets(path, false));
      } else if (UsdValue value = read_value(type); field.empty()) {
        property.is_blocked = value.is_blocked;
        property.value = stored_value(std::move(value));
      }
    }
    read_entries([&](const std::string& /*edit*/, const std::string& key) {
      property.metadata[key] = stored_value(read_value());
    });
  }

  void read_variant_set(const std::string& path, int depth) {
    const std::string set = tokens_.take(TokenKind::String, "the name of a variant set");
    tokens_.expect("=");
    tokens_.expect("{");
    while (!tokens_.accept("}")) {
      const std::string name = tokens_.take(TokenKind::String, "the name of a variant");
      layer_.specs[path].variants[set].push_back(name);
      read_body(std::string(path).append("{").append(set).append("=").append(name).append("}"), depth + 1);
    }
  }

  void read_body(const std::string& path, int depth) {
    if (depth > kDeepestUsdPrims)
      tokens_.refuse("prims are nested more than " + std::to_string(kDeepestUsdPrims) + " deep");
    if (path.size() > kLongestUsdPath)
      tokens_.refuse("a path is longer than " + with_thousands(kLongestUsdPath) + " bytes");
    read_metadata(path);
    tokens_.expect("{");
    while (!tokens_.accept("}")) {
      if (tokens_.accept("variantSet")) {
        read_variant_set(path, depth);
      } else if (!tokens_.accept(";") && !read_prim_or_order(path, depth)) {
        read_property(path);
      }
    }
  }

  /// Returns false if neither a prim nor the order of root prims comes next.
  bool read_prim_or_order(const std::string& parent, int depth) {
    if (depth == 0 && tokens_.is("reorder")) {
      read_property(parent);
      return true;
    }
    const UsdSpecifier specifier = tokens_.is("def")     ? UsdSpecifier::Def
                                   : tokens_.is("class") ? UsdSpecifier::Class
                                                         : UsdSpecifier::Over;
    if (!tokens_.accept("def") && !tokens_.accept("over") && !tokens_.accept("class")) return false;
    const std::string type = tokens_.kind() == TokenKind::Word ? tokens_.take(TokenKind::Word, "") : "";
    const std::string name = tokens_.take(TokenKind::String, "the name of a prim");
    const std::string path = parent + "/" + name;
    const auto [spec, is_new] = layer_.specs.try_emplace(path);
    if (is_new) layer_.specs[parent].children.push_back(name);
    spec->second.specifier = specifier;
    spec->second.type = type;
    read_body(path, depth + 1);
    return true;
  }

  UsdTokens tokens_;
  UsdLayer layer_;
};

}  // namespace

UsdLayer parse_usd_text(std::string_view text, const std::string& file) { return UsdTextParser(text, file).parse(); }

}  // namespace durer
