#include "interpret/tape.hpp"

#include <algorithm>

#include "interpret/text/line_reader.hpp"

namespace arcpost {

void Tape::keep(bool keeps, const Mark& from) {
  keeps_ = keeps;
  if (keeps && from.part < parts_.size()) parts_[from.part].is_kept = true;
}

Tape::Mark Tape::after_gap(Mark mark) const {
  while (is_gone(mark)) ++mark.part;
  return {mark.part, 0, parts_.at(mark.part).first_line};
}

std::optional<std::string_view> Tape::next(Mark& mark) {
  if (is_gone(mark)) return std::nullopt;
  std::string spare;
  if (mark.part < parts_.size() && mark.offset == parts_[mark.part].text.size()) {
    // A mark may still stand at the end of the part before the one that is being run.
    if (mark.part > 0 && !parts_[mark.part - 1].is_kept && !parts_[mark.part].is_kept) {
      spare.swap(parts_[mark.part - 1].text);
      has_gaps_ = true;
    }
    mark = {mark.part + 1, 0, mark.line};
    if (is_gone(mark)) return std::nullopt;
  }
  if (mark.part == parts_.size()) {
    spare.clear();
    while (spare.empty() && !has_ended_) has_ended_ = !feed_(spare);
    if (spare.empty()) return std::nullopt;
    constexpr std::size_t always_kept = 1000000;  // bytes
    const bool has_line_feeds = spare.find('\n') != std::string::npos;
    parts_.push_back({std::move(spare), mark.line, bytes_ < always_kept, has_line_feeds});
    bytes_ += parts_.back().text.size();
  }
  Part& part = parts_[mark.part];
  part.is_kept |= keeps_;
  std::string_view rest = std::string_view(part.text).substr(mark.offset);
  const Line line = take_line(rest);
  mark.offset = part.text.size() - rest.size();
  last_line_ = std::max(last_line_, mark.line);
  if (line.ending.size() != 1 || line.ending.front() != '\r' || !part.has_line_feeds) ++mark.line;
  return line.text;
}

}  // namespace arcpost
