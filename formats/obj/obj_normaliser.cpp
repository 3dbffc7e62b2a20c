#include "formats/obj/obj_normaliser.h"

#include <algorithm>
#include <charconv>

#include "formats/files/limits.h"
#include "formats/text/numbers.h"
#include "formats/text/text_reader.h"

namespace durer {
namespace {

enum class Keyword {
  Position,
  Uv,
  Normal,
  Face,
  Line,
  Point,
  Material,
  Library,
  Smoothing,
  Object,
  FreeForm,
  NewMaterial,
  Ignored,
  Unknown
};

Keyword keyword_of(std::string_view word) {
  if (word == "v") return Keyword::Position;
  if (word == "f") return Keyword::Face;
  if (word == "vt") return Keyword::Uv;
  if (word == "vn") return Keyword::Normal;
  static const std::vector<std::pair<Keyword, std::vector<std::string_view>>> kKeywords{
      {Keyword::Position, {"v"}},
      {Keyword::Uv, {"vt"}},
      {Keyword::Normal, {"vn"}},
      {Keyword::Face, {"f", "fo"}},
      {Keyword::Line, {"l"}},
      {Keyword::Point, {"p"}},
      {Keyword::Material, {"usemtl"}},
      {Keyword::Library, {"mtllib"}},
      {Keyword::Smoothing, {"s"}},
      {Keyword::Object, {"o", "g"}},
      {Keyword::FreeForm, {"curv", "surf"}},
      {Keyword::NewMaterial, {"newmtl"}},
      {Keyword::Ignored,
       {"vp",       "cstype", "deg",        "bmat",      "step",  "curv2", "parm", "trim",   "hole",
        "scrv",     "sp",     "end",        "con",       "mg",    "bevel", "lod",  "usemap", "c_interp",
        "d_interp", "maplib", "shadow_obj", "trace_obj", "ctech", "stech", "vw"}},
  };
  const std::string lower = to_lower(word.substr(0, 16));
  for (const auto& [keyword, spellings] : kKeywords) {
    if (std::find(spellings.begin(), spellings.end(), lower) != spellings.end()) return keyword;
  }
  return Keyword::Unknown;
}

bool is_keyword(std::string_view word) { return keyword_of(word) != Keyword::Unknown; }

/// Counts the numbers in `text` if it holds only plain ones, and otherwise returns 0. `third_end` receives the end of
/// the third.
size_t count_plain_numbers(std::string_view text, size_t& third_end) {
  size_t count = 0;
  for (size_t at = 0;;) {
    while (at < text.size() && is_blank(text[at])) ++at;
    if (at == text.size()) return count;
    const size_t length = plain_number_length({text.data() + at, text.size() - at});
    at += length;
    if (length == 0 || (at < text.size() && !is_blank(text[at]))) return 0;
    if (++count == 3) third_end = at;
  }
}

/// Counts the corners in `text` if each is v, v/vt, v//vn or v/vt/vn, and otherwise returns 0. After a trailing slash,
/// tinyobjloader would read on into the next corner.
size_t count_plain_corners(std::string_view text) {
  constexpr size_t kMaxDigits = 9;
  size_t count = 0;
  for (size_t at = 0;; ++count) {
    while (at < text.size() && is_blank(text[at])) ++at;
    if (at == text.size()) return count;
    for (int field = 0;; ++field, ++at) {
      const bool is_signed = at < text.size() && (text[at] == '-' || text[at] == '+');
      const size_t first_digit = at += is_signed ? 1 : 0;
      while (at < text.size() && is_digit(text[at])) ++at;
      if (at - first_digit > kMaxDigits || (at == first_digit && (field == 0 || is_signed))) return 0;
      if (at == text.size() || is_blank(text[at])) {
        if (at == first_digit) return 0;
        break;
      }
      if (text[at] != '/' || field == 2) return 0;
    }
  }
}

/// Drops comments, commas between corners, blanks around slashes, final slashes, and the ".0" of indices that were
/// written as floats.
std::string mended_corners(std::string_view text) {
  const std::string plain = with_plain_spaces(text.substr(0, text.find('#'))) + ' ';
  std::string mended;
  for (size_t i = 0; i < plain.size(); ++i) {
    const char c = plain[i] == ',' || plain[i] == ';' || plain[i] == '\\' ? ' ' : plain[i];
    const size_t after_zeros = c == '.' ? std::min(plain.find_first_not_of('0', i + 1), plain.size()) : i;
    if (c == '.' && (after_zeros == plain.size() || !is_digit(plain[after_zeros]))) {
      i = after_zeros - 1;
    } else if (c == '/' && mended.ends_with(' ')) {
      mended.back() = '/';
      while (i + 1 < plain.size() && plain[i + 1] == ' ') ++i;
    } else if (c != ' ' || !mended.ends_with(' ')) {
      while (c == ' ' && mended.ends_with('/')) mended.pop_back();
      mended += c;
    }
  }
  return mended;
}

/// Returns true if the last corner has fewer parts than the first, as when a file ends in the middle of it.
bool ends_mid_corner(std::string_view corners) {
  corners = trim(corners);
  const std::string_view last = corners.substr(corners.find_last_of(" \t") + 1);
  const std::string_view first = take_word(corners);
  return std::count(last.begin(), last.end(), '/') < std::count(first.begin(), first.end(), '/');
}

class Normaliser {
 public:
  Normaliser(std::string_view text, const std::string& file, ObjChunk& chunk)
      : lines_(text, is_keyword), file_(file), chunk_(chunk) {
    output_.text.reserve(text.size() + 16);
  }

  NormalisedObj run() && {
    for (std::string_view line; lines_.next(line);) {
      if (read_line(line)) continue;
      const std::string plain = with_plain_spaces(line);
      if (!read_line(plain)) warn("unknown", "this line is not an OBJ statement and is skipped: ", trim(plain));
    }
    chunk_.line_count = lines_.count();
    return std::move(output_);
  }

 private:
  bool read_line(std::string_view rest) {
    const std::string_view word = take_word(rest);
    if (word.empty() || word.front() == '#') {
      if (word == "#MRGB") read_polypaint(take_word(rest));
      return true;
    }
    switch (keyword_of(word)) {
      case Keyword::Position: read_position(rest); break;
      case Keyword::Uv: read_uv(rest); break;
      case Keyword::Normal: read_normal(rest); break;
      case Keyword::Face: read_element(Primitive::Triangle, rest); break;
      case Keyword::Line: read_element(Primitive::Line, rest); break;
      case Keyword::Point: read_element(Primitive::Point, rest); break;
      case Keyword::Material: chunk_.materials.push_back(setting(std::string(trim(rest)))); break;
      case Keyword::Object: chunk_.objects.push_back(setting(std::string(trim(rest)))); break;
      case Keyword::Library: chunk_.libraries.push_back(setting(std::string(trim(rest)))); break;
      case Keyword::Smoothing: read_smoothing_group(take_word(rest)); break;
      case Keyword::FreeForm:
        warn("free-form", "free-form curves and surfaces are not drawn; export them as polygons: ", word);
        break;
      case Keyword::NewMaterial: chunk_.defines_materials = true; return false;
      case Keyword::Ignored: break;
      case Keyword::Unknown: return false;
    }
    return true;
  }

  void emit(std::string_view keyword, std::string_view values) {
    output_.text.append(keyword).append(values).push_back('\n');
  }

  void emit_vertex(VertexRole role, std::string_view values) {
    emit("v ", values);
    output_.vertices.push_back({role, lines_.number()});
  }

  void read_position(std::string_view values) {
    size_t third_end = 0;
    size_t count = count_plain_numbers(values, third_end);
    std::string mended;
    if (count == 0) {
      values = mended = join(mended_numbers(values).numbers, " ");
      count = count_plain_numbers(values, third_end);
    }
    if (count < 3) {
      warn("vertex",
           "this vertex does not have three numbers, so it is skipped with whatever uses it: ", current_line());
      return emit_vertex(VertexRole::UnreadablePosition, "0 0 0");
    }
    emit_vertex(VertexRole::Position, values.substr(0, third_end));
    if (count >= 6) emit_vertex(VertexRole::Colour, values.substr(third_end));
  }

  void read_uv(std::string_view values) {
    size_t third_end = 0;
    if (count_plain_numbers(values, third_end) > 0) return emit("vt", values);
    const NumberList list = mended_numbers(values);
    if (list.numbers.empty() || (list.numbers.size() < 2 && !list.stray.empty())) {
      warn("uv", "this texture coordinate is not a number, and 0 stands in for it: ", current_line());
    }
    emit("vt ", join(list.numbers, " "));
  }

  void read_normal(std::string_view values) {
    size_t third_end = 0;
    if (count_plain_numbers(values, third_end) >= 3) return emit("vn", values);
    const NumberList list = mended_numbers(values);
    if (list.numbers.size() < 3)
      warn("normal", "this normal does not have three numbers, so one is worked out: ", current_line());
    emit("vn ", list.numbers.size() < 3 ? "" : join(list.numbers, " "));
  }

  void read_element(Primitive primitive, std::string_view corners) {
    ++chunk_.element_statements;
    size_t count = count_plain_corners(corners);
    std::string mended;
    if (count == 0) {
      corners = mended = mended_corners(corners);
      count = count_plain_corners(corners);
    }
    const size_t fewest = primitive == Primitive::Triangle ? 3 : primitive == Primitive::Line ? 2 : 1;
    if (lines_.unterminated() && (count < fewest || ends_mid_corner(corners))) {
      return warn("cut short", "the file is cut short in the middle of this line, which is skipped: ", current_line());
    }
    if (count == 0)
      return warn("corners", "these corners are not vertex numbers, so the line is skipped: ", current_line());
    if (count < fewest) return warn("few corners", "this line has too few corners and is skipped: ", current_line());
    if (primitive == Primitive::Triangle && count > kMaxFaceCorners) {
      return warn(
          "many corners",
          "this face has more corners than the limit of " + with_thousands(kMaxFaceCorners) + " and is skipped: ",
          current_line());
    }
    chunk_.elements.push_back(
        {lines_.number(), static_cast<uint32_t>(count) & 0x3FFFFFFF, static_cast<uint32_t>(primitive) & 3});
    emit("f ", corners);
  }

  void read_smoothing_group(std::string_view word) {
    uint32_t group = to_lower(word) == "on" ? 1 : kFlatGroup;
    std::from_chars(word.data(), word.data() + word.size(), group);
    chunk_.smoothing_groups.push_back(setting(std::min(group, kSmoothByAngle - 1)));
  }

  /// Each vertex has eight hexadecimal digits: mask, red, green and blue.
  void read_polypaint(std::string_view digits) {
    for (; digits.size() >= 8; digits.remove_prefix(8)) {
      uint32_t value = 0;
      if (std::from_chars(digits.data(), digits.data() + 8, value, 16).ptr != digits.data() + 8) return;
      chunk_.polypaint.push_back(pack_rgba(channel_of(value, 2), channel_of(value, 1), channel_of(value, 0)));
    }
  }

  template <class T>
  [[nodiscard]] ObjSetting<T> setting(T value) const {
    return {chunk_.elements.size(), lines_.number(), std::move(value)};
  }

  [[nodiscard]] std::string_view current_line() const { return trim(lines_.current()); }

  void warn(std::string_view kind, std::string_view text, std::string_view quoted) {
    if (chunk_.warnings.count_repeat(kind)) return;
    chunk_.warnings.add(kind, file_, lines_.number(), std::string(text) + in_quotes(printable(quoted, 60)));
  }

  Lines lines_;
  const std::string& file_;
  ObjChunk& chunk_;
  NormalisedObj output_;
};

}  // namespace

NormalisedObj normalise_obj(std::string_view text, const std::string& file, ObjChunk& chunk) {
  return Normaliser(text, file, chunk).run();
}

}  // namespace durer
