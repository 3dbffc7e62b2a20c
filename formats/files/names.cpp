#include "formats/files/names.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

#include "formats/files/data_uri.h"
#include "renderer/core/text.h"

#ifdef DURER_HAVE_ICONV
#include <iconv.h>
#elif defined(_WIN32)
#include <windows.h>
#endif

namespace durer {
namespace {

#ifdef DURER_HAVE_ICONV
class Converter {
 public:
  Converter(const char* code_page) : handle_(iconv_open("UTF-8", code_page)) {}
  ~Converter() {
    if (is_open()) iconv_close(handle_);
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  std::optional<std::string> to_utf8(std::string bytes) {
    std::string text(4 * bytes.size(), '\0');
    char* from = bytes.data();
    char* to = text.data();
    size_t unread = bytes.size();
    size_t room = text.size();
    if (!is_open() || iconv(handle_, &from, &unread, &to, &room) == static_cast<size_t>(-1)) return std::nullopt;
    text.resize(text.size() - room);
    return text;
  }

 private:
  [[nodiscard]] bool is_open() const { return reinterpret_cast<std::intptr_t>(handle_) != -1; }

  iconv_t handle_;
};
#elif defined(_WIN32)
std::optional<std::string> from_code_page(UINT code_page, std::string_view bytes) {
  const auto size = static_cast<int>(bytes.size());
  std::wstring wide(bytes.size(), L'\0');
  wide.resize(MultiByteToWideChar(code_page, MB_ERR_INVALID_CHARS, bytes.data(), size, wide.data(), size));
  return wide.empty() ? std::nullopt : std::optional(utf8_of(wide));
}
#endif

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

std::string from_latin_1(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) append_utf8(text, static_cast<unsigned char>(byte));
  return text;
}

}  // namespace

std::vector<std::string> readings_of(std::string_view name) {
  std::vector<std::string> readings;
  if (is_utf8(name)) readings.emplace_back(name);
  if (is_ascii(name)) return readings;
  const auto add = [&](std::string reading) {
    if (std::find(readings.begin(), readings.end(), reading) == readings.end()) readings.push_back(std::move(reading));
  };
#ifdef DURER_HAVE_ICONV
  thread_local std::array<Converter, 15> converters{"CP1252", "CP1250", "CP1251",     "GB18030",   "CP932",
                                                    "BIG5",   "CP949",  "EUC-JP",     "CP1253",    "CP1254",
                                                    "KOI8-R", "CP866",  "ISO-8859-2", "MACINTOSH", "CP850"};
  for (Converter& converter : converters) {
    if (auto reading = converter.to_utf8(std::string(name))) add(std::move(*reading));
  }
#elif defined(_WIN32)
  // These are the same code pages, by their Windows numbers.
  for (const UINT code_page :
       {1252, 1250, 1251, 936, 932, 950, 949, 20932, 1253, 1254, 20866, 866, 28592, 10000, 850}) {
    if (auto reading = from_code_page(code_page, name)) add(std::move(*reading));
  }
#endif
  add(from_latin_1(name));
  return readings;
}

std::string folded(std::string_view utf8) {
  if (is_ascii(utf8)) return to_lower(utf8);
  utf8proc_uint8_t* mapped = nullptr;
  const auto length =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(utf8.data()), static_cast<utf8proc_ssize_t>(utf8.size()),
                   &mapped, static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD));
  const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
  return length < 0 ? to_lower(utf8) : std::string(reinterpret_cast<const char*>(mapped), static_cast<size_t>(length));
}

std::vector<std::string> spellings_of(std::string_view written) {
  std::string_view name = unquoted(written);
  if (name.starts_with("file:///")) name.remove_prefix(7);
  std::vector<std::string> spellings = readings_of(name);
  if (const std::string decoded = percent_decoded(name); decoded != name) {
    const std::vector<std::string> readings = is_utf8(decoded) ? std::vector{decoded} : readings_of(decoded);
    spellings.insert(spellings.end(), readings.begin(), readings.end());
  }
  if (std::string unescaped = spellings.front(); unescaped.find("\\ ") != std::string::npos) {
    for (size_t at = 0; (at = unescaped.find("\\ ", at)) != std::string::npos;) unescaped.erase(at, 1);
    spellings.push_back(unescaped);
  }
  for (std::string& spelling : spellings) std::replace(spelling.begin(), spelling.end(), '\\', '/');
  return spellings;
}

std::string loose_form(std::string_view name) {
  std::string form = folded(name);
  std::replace(form.begin(), form.end(), ' ', '_');
  return form;
}

std::string likeliest_reading(std::string_view name) { return readings_of(name).front(); }

std::string_view unquoted(std::string_view name) {
  name = trim(name);
  const bool quoted = name.size() >= 2 && name.front() == name.back() && (name.front() == '"' || name.front() == '\'');
  return quoted && name.find(name.front(), 1) == name.size() - 1 ? trim(name.substr(1, name.size() - 2)) : name;
}

}  // namespace durer
