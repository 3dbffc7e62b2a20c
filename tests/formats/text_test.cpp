// However a file is saved, it is the same model.
#include <cctype>

#include "engine/modes/table.h"
#include "formats/text/numbers.h"
#include "renderer/core/text.h"
#include "tests/formats/square.h"

namespace durer::test {
namespace {

using Resaving = std::function<std::string(const std::string&)>;

Resaving replacing(const std::string& from, const std::string& to) {
  return [=](std::string text) {
    for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
      text.replace(at, from.size(), to);
    return text;
  };
}

Resaving widened(size_t unit_bytes, bool big_endian, bool marked) {
  return [=](const std::string& text) {
    std::string bytes;
    const auto add = [&](uint32_t unit) {
      for (size_t i = 0; i < unit_bytes; ++i)
        bytes += static_cast<char>(unit >> 8 * (big_endian ? unit_bytes - 1 - i : i));
    };
    if (marked) add(0xFEFF);
    for (const char c : text) add(static_cast<unsigned char>(c));
    return bytes;
  };
}

std::string upper_case_keywords(const std::string& text) {
  std::string result = text;
  bool in_keyword = true;
  for (char& c : result) {
    in_keyword = c == '\n' || (in_keyword && c != ' ');
    if (in_keyword) c = static_cast<char>(std::toupper(c));
  }
  return result;
}

const std::map<std::string, Resaving>& resavings() {
  static const std::map<std::string, Resaving> kAll{
      {"CR LF", replacing("\n", "\r\n")},
      {"CR", replacing("\n", "\r")},
      {"CR CR LF", replacing("\n", "\r\r\n")},
      {"blank lines and indents", replacing("\n", "  \n\n\t ")},
      {"tabs", replacing(" ", "\t")},
      {"many spaces", replacing(" ", "   ")},
      {"no-break spaces", replacing(" ", "\xC2\xA0")},
      {"wrapped lines", replacing(" 1", " \\\n1")},
      {"wrapped names", replacing(" quad", " \\ \r\n  quad")},
      {"comments after statements", replacing("\n", " # note\n")},
      {"comments that end in a backslash", replacing("\n", "\n# C:\\models\\\n")},
      {"decimal commas", replacing(".0", ",0")},
      {"commas between numbers", replacing(".0 ", ".0, ")},
      {"exponents", replacing(".0", ".0E+000")},
      {"Fortran exponents", replacing(".0", ".0D0")},
      {"upper-case keywords", upper_case_keywords},
      {"UTF-8 mark", [](const std::string& text) { return "\xEF\xBB\xBF" + text; }},
      {"joined files, each with a mark", replacing("\n", "\n\xEF\xBB\xBF")},
      {"no final line ending", [](const std::string& text) { return text.substr(0, text.size() - 1); }},
      {"Ctrl-Z and padding", [](const std::string& text) { return text + '\x1A' + std::string(300, '\0'); }},
      {"UTF-16LE", widened(2, false, true)},
      {"UTF-16BE", widened(2, true, true)},
      {"UTF-16LE, unmarked", widened(2, false, false)},
      {"UTF-16BE, unmarked", widened(2, true, false)},
      {"UTF-32LE", widened(4, false, true)},
  };
  return kAll;
}

}  // namespace

TEST_CASE("every way of saving the text gives the same image, wherever the blocks are cut") {
  const std::string png = png_of(four_colours());
  for (const auto& resaving : resavings()) {
    for (const size_t block_bytes : {size_t{1}, size_t{7}, size_t{50}, size_t{4096}}) {
      CAPTURE(resaving.first);
      CAPTURE(block_bytes);
      const Resaving& resave = resaving.second;
      const Asset asset = read_model(
          {{"model.obj", resave(kSquareObj)}, {"paint.mtl", resave(kSquareMtl)}, {"quad.png", png}}, block_bytes);
      CHECK(all_warnings(asset).empty());
      CHECK(asset.statistics.triangles == 2);
      CHECK(shows_four_colours(draw_unit_square(asset, find_mode("textured"))));
    }
  }
}

TEST_CASE("line numbers are right for every line ending, after wrapped lines and across blocks") {
  for (const char* name : {"CR LF", "CR", "CR CR LF", "UTF-16BE"}) {
    for (const size_t block_bytes : {size_t{1}, size_t{9}, size_t{4096}}) {
      const std::string text = resavings().at(name)(kSquareVertices + "\nf 1 \\\n2 3\nf 1 2 9\n");
      CHECK(contains(all_warnings(read_model({{"model.obj", text}}, block_bytes)), "model.obj:8: "));
    }
  }
}

TEST_CASE("numbers are mended or refused, never misread") {
  const std::map<std::string, std::string> lists{{"1,5 -2,25 3", "1.5 -2.25 3"},
                                                 {"1.5,2.5,3", "1.5 2.5 3"},
                                                 {"1;2,5;3", "1 2.5 3"},
                                                 {"1,234.5 1.234,5", "1234.5 1234.5"},
                                                 {"0.5f +.5 5.", "0.5 +.5 5."},
                                                 {"1 2 3#note 4", "1 2 3"},
                                                 {"1 nan 3", "1"},
                                                 {"1 -1.#IND 3", "1"},
                                                 {"1 inf 3", "1"},
                                                 {"1e 2", ""},
                                                 {"1.2.3 4", ""},
                                                 {"12abc 4", ""},
                                                 {"0,5", "0.5"},
                                                 {"\xE2\x88\x92"
                                                  "1 2",
                                                  "-1 2"},
                                                 {"1.234.567 2", "1234567 2"}};
  for (const auto& [written, meant] : lists) CHECK(join(mended_numbers(written).numbers, " ") == meant);
}

}  // namespace durer::test
