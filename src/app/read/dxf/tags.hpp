#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "arcpost/error.hpp"

namespace arcpost::dxf {

/// A group code and its value.
struct Tag {
  int code;
  /// Of the value in an ASCII file; 0 in a binary one.
  std::uint32_t line;
  std::string_view text;
  /// NaN if the value is not a finite number.
  double number;
};

/// All tags of an ASCII or binary file up to its EOF mark. They point into this object.
class Tags {
 public:
  Tags(std::string bytes, std::string file);
  Tags(const Tags&) = delete;
  Tags& operator=(const Tags&) = delete;

  [[nodiscard]] const std::vector<Tag>& all() const { return tags_; }
  /// It ends without that mark, but after the last of its entities.
  [[nodiscard]] bool lacks_end_mark() const { return lacks_end_mark_; }
  [[nodiscard]] Place place(const Tag& tag) const { return {file_, tag.line}; }
  /// A layer's or block's name as UTF-8.
  [[nodiscard]] std::string decoded(std::string_view name) const;

 private:
  void read_ascii();
  void read_binary();
  /// Returns whether that was the EOF mark.
  bool add(const Tag& tag);

  std::string bytes_;
  std::string file_;
  std::string code_page_;
  std::vector<Tag> tags_;
  bool is_in_entities_ = false;
  /// The number of tags up to the end of the ENTITIES section, once that is read.
  std::size_t whole_tags_ = 0;
  bool lacks_end_mark_ = false;
};

}  // namespace arcpost::dxf
