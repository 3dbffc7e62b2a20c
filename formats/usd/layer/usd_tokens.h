// Splits USD's text format into tokens.
#pragma once

#include <string>
#include <string_view>

namespace durer {

class UsdTokens {
 public:
  enum class Kind { End, Word, Number, String, Asset, Path, Symbol };

  UsdTokens(std::string_view text, const std::string& file) : all_(text), rest_(text), file_(file) { advance(); }

  [[nodiscard]] Kind kind() const { return kind_; }
  /// Returns true if the current token is this word or symbol.
  [[nodiscard]] bool is(std::string_view text) const {
    return (kind_ == Kind::Word || kind_ == Kind::Symbol) && token_ == text;
  }
  /// Moves past the current token if it is this one.
  bool accept(std::string_view text);
  void expect(std::string_view text);
  /// Returns the current token without its delimiters and escapes, and moves on. `what` describes it for the error if
  /// it is of another kind.
  std::string take(Kind kind, const char* what);
  double take_number();
  void advance();
  /// Throws the FileError for the current line.
  [[noreturn]] void refuse(const std::string& cause) const;
  [[noreturn]] void refuse_token(const std::string& expected) const;

 private:
  void skip_blanks_and_comments();
  void read_delimited(Kind kind, std::string_view opening, std::string_view closing);

  std::string_view all_;
  std::string_view rest_;
  const std::string& file_;
  Kind kind_ = Kind::End;
  std::string_view token_;
};

}  // namespace durer
