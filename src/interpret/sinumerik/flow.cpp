#include "interpret/sinumerik/flow.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace arcpost::sinumerik {
namespace {

constexpr std::size_t deepest_call = 16;

bool is_a_jump(std::string_view keyword) {
  return keyword == "GOTOF" || keyword == "GOTOB" || keyword == "GOTO" || keyword == "GOTOC" || keyword == "GOTOS";
}

/// What the line opens, if a later line must close it.
std::string_view opened_by(const SourceLine& line) {
  const std::string_view keyword = line.keyword();
  if (keyword == "IF") return line.words.find("GOTO") == std::string::npos ? keyword : "";
  return keyword == "REPEAT" && trim(line.words) != keyword ? "" : keyword;
}

std::string closer_of(std::string_view opener) { return opener == "REPEAT" ? "UNTIL" : "END" + std::string(opener); }

}  // namespace

bool Flow::begin_line(const SourceLine& line) {
  if (line.program && has_started_) return false;
  has_started_ = has_started_ || (!line.program && !line.words.empty());
  if (!line.label.empty() || (line.number && has_jumped_to_a_number_))
    laps_.pass_label(playback_.here.line, variables_.state());
  return true;
}

void Flow::begin_plain_line(bool has_a_number) {
  has_started_ = true;
  if (has_a_number && has_jumped_to_a_number_) laps_.pass_label(playback_.here.line, variables_.state());
}

bool Flow::is_in_a_call() const {
  return std::ranges::any_of(calls_, [](const Call& call) { return !call.last_line; });
}

void Flow::end_line() {
  if (calls_.empty() || calls_.back().last_line != playback_.here.line ||
      playback_.next.line != playback_.here.line + 1)
    return;
  if (--calls_.back().turns_left > 0) return void(playback_.next = calls_.back().start);
  playback_.next = calls_.back().back;
  calls_.pop_back();
  // The REPEAT may itself be the last of the lines that another repeats.
  playback_.here.line = playback_.next.line - 1;
  end_line();
}

bool Flow::run(std::string_view keyword, std::string_view& text) {
  if (is_a_jump(keyword)) {
    jump(keyword, text, true);
  } else if (keyword == "IF") {
    run_if(text);
  } else if (keyword == "ELSE") {
    if (const std::optional<Found> end = find_closer("IF", false)) playback_.next = end->at;
  } else if (keyword == "CASE") {
    run_case(text);
  } else if (keyword == "WHILE" || keyword == "FOR" || keyword == "LOOP" ||
             (keyword == "REPEAT" && trim(text).empty())) {
    start_loop(keyword, text);
  } else if (keyword == "ENDWHILE" || keyword == "ENDFOR" || keyword == "ENDLOOP" || keyword == "UNTIL") {
    end_loop(keyword, text);
  } else if (keyword == "REPEAT" || keyword == "REPEATB") {
    repeat(keyword == "REPEATB", text);
  } else {
    return keyword == "ENDIF";
  }
  return true;
}

double Flow::take_condition(std::string_view& text) {
  variables_.take_use();
  const double value = variables_.take_value(text);
  if (variables_.take_use() && !std::isnan(value)) laps_.note_choice();
  if (std::isnan(value)) playback_.skip("a choice that depends on what only the machine knows");
  return value;
}

void Flow::run_if(std::string_view& text) {
  const double holds = take_condition(text);
  if (take_symbol(text, "=")) {
    text = {};
    return playback_.report(Severity::refused, NoteKind::number, "one = assigns; to compare, write ==");
  }
  if (std::string_view rest = text; text.starts_with("GOTO")) {
    const std::string_view keyword = take_name(rest);
    return jump(keyword, text = rest, !std::isnan(holds) && holds != 0);
  }
  if (!std::isnan(holds) && holds != 0) return;
  const std::optional<Found> found = find_closer("IF", !std::isnan(holds));
  if (found) playback_.next = SourceLine(found->text).keyword() == "ELSE" ? found->after : found->at;
}

void Flow::run_case(std::string_view& text) {
  const double value = take_condition(text);
  take_symbol(text, "OF");
  while (take_symbol(text, ""), !text.empty()) {
    const bool matches = take_symbol(text, "DEFAULT") ? !std::isnan(value) : variables_.take_value(text) == value;
    take_symbol(text, "");
    const std::string_view keyword = take_name(text);
    if (!is_a_jump(keyword)) return void(text = {});
    jump(keyword, text, matches);
  }
}

void Flow::jump(std::string_view keyword, std::string_view& text, bool is_taken) {
  take_symbol(text, "");
  const bool is_quoted = take_symbol(text, "\"");
  const std::string target = keyword == "GOTOS" ? "" : upper_case(take_name(text));
  if (is_quoted) take_symbol(text, "\"");
  const bool is_computed = take_symbol(text, "<<") || text.starts_with('[') || variables_.is_declared(target);
  if (is_taken || is_computed) text = {};
  if (!is_taken) return;
  if (is_computed) return playback_.skip("a jump to a label that is worked out");
  if (keyword == "GOTOS") {
    playback_.report(Severity::warning, NoteKind::assumption, "GOTOS may start the program again; it is run once");
    return;
  }
  std::optional<Found> found = keyword == "GOTOB" ? std::nullopt : find_ahead(target, playback_.next);
  if (!found && keyword != "GOTOF") found = find_behind(target);
  has_jumped_to_a_number_ = has_jumped_to_a_number_ || !starts_with_a_name(target);
  if (found) return laps_.jump(playback_, found->at, variables_.state());
  if (keyword != "GOTOC")
    playback_.refuse_jump(
        fmt::format("there is no label {}{}; add it, or mend the jump", excerpt(target),
                    keyword == "GOTO" ? "" : (keyword == "GOTOF" ? " after this line" : " before this line")));
}

std::optional<Flow::Found> Flow::find_ahead(const std::string& target, Mark from) {
  bool is_past_the_header = from.line > program_.line + 1;
  const std::optional<Found>& found = playback_.search(from, target, [&](std::string_view text) {
    const SourceLine line(text);
    is_past_the_header = is_past_the_header || (!line.program && !line.words.empty());
    return line.is_target(target) || (line.program && is_past_the_header);
  });
  return found && SourceLine(found->text).is_target(target) ? found : std::nullopt;
}

std::optional<Flow::Found> Flow::find_behind(const std::string& target) {
  const auto [known, is_new] = behind_.try_emplace({playback_.here.line, target});
  for (Mark from = program_; is_new;) {
    const std::optional<Found> found = find_ahead(target, from);
    if (!found || playback_.here < found->at) break;
    known->second = found;
    from = found->after;
  }
  return known->second;
}

std::optional<Flow::Found> Flow::find_closer(std::string_view opener, bool stops_at_else) {
  const std::string closer = closer_of(opener);
  int depth = 0;
  const std::optional<Found>& found =
      playback_.search(playback_.next, closer + (stops_at_else ? " ELSE" : " "), [&](std::string_view text) {
        const SourceLine line(text);
        if (opened_by(line) == opener) ++depth;
        return (line.keyword() == closer && depth-- == 0) || (stops_at_else && depth == 0 && line.keyword() == "ELSE");
      });
  if (!found) playback_.refuse(fmt::format("this {} is never closed; add {}", opener, closer));
  return found;
}

void Flow::start_loop(std::string_view keyword, std::string_view& text) {
  const std::optional<Found> end = find_closer(keyword, false);
  if (!end) return;
  loops_[end->at.line] = playback_.here;
  playback_.keep(true);
  double runs = 1;
  if (keyword == "FOR") {
    const std::string counter = variables_.take_variable(text);
    take_symbol(text, "=");
    const double first = variables_.take_value(text);
    variables_.set(counter, std::exchange(is_next_turn_, false) ? variables_[counter] + 1 : first);
    take_symbol(text, "TO");
    const double left = take_condition(text) - variables_[counter];
    laps_.note_choice();
    runs = left >= 0 ? 1 : 0;
    if (std::isnan(first)) playback_.skip("a loop that depends on what only the machine knows");
  } else {
    laps_.pass_label(playback_.here.line, variables_.state());
    if (keyword == "WHILE") runs = take_condition(text);
  }
  if (std::isnan(runs) || runs == 0) playback_.next = end->after;
}

void Flow::end_loop(std::string_view keyword, std::string_view& text) {
  const auto loop = loops_.find(playback_.here.line);
  if (keyword == "UNTIL" && take_condition(text) != 0) return;
  if (loop == loops_.end())
    return playback_.refuse(fmt::format("no loop is open for this {}; check where it starts", keyword));
  is_next_turn_ = keyword == "ENDFOR";
  is_next_turn_ ? void(playback_.next = loop->second) : laps_.jump(playback_, loop->second, variables_.state());
}

void Flow::repeat(bool is_one_block, std::string_view& text) {
  const auto take_label = [&] {
    take_symbol(text, "");
    const bool is_a_number = text.size() > 1 && text[0] == 'N' && is_digit(text[1]);
    return std::string(starts_with_a_name(text) || is_a_number ? take_name(text) : "");
  };
  const std::string first = take_label();
  const std::string last = take_label();
  const double turns = take_symbol(text, "P") ? (take_symbol(text, "="), std::round(variables_.take_value(text))) : 1;
  if (std::isnan(turns)) return playback_.skip("a repeat that depends on what only the machine knows");
  std::optional<Found> start = find_behind(first);
  const bool is_behind = start.has_value();
  if (!is_behind) start = find_ahead(first, playback_.next);
  if (!start) return playback_.refuse_jump(fmt::format("there is no label {} to repeat from; add it", excerpt(first)));
  std::size_t last_line = start->at.line;
  if (!is_one_block) {
    const std::optional<Found> end = find_ahead(last.empty() ? "ENDLABEL" : last, start->at);
    const bool ends_here = last.empty() && is_behind && (!end || playback_.here < end->at);
    if (!end && !ends_here)
      return playback_.refuse(
          fmt::format("there is no label {} to repeat up to; add it", last.empty() ? "ENDLABEL" : excerpt(last)));
    last_line = ends_here ? playback_.here.line - 1 : end->at.line;
  }
  if (turns >= 1 && last_line >= start->at.line) enter({start->at, playback_.next, turns, last_line, program_});
}

void Flow::enter(const Call& call) {
  if (calls_.size() == deepest_call)
    return playback_.refuse("subprograms and repeats are nested more than 16 deep; check that they return");
  laps_.note_choice();
  playback_.next = call.start;
  calls_.push_back(call);
  playback_.keep(true);
}

bool Flow::call(const std::string& name, const Variables::Arguments& arguments, double turns) {
  const std::optional<Found>& found = playback_.search({}, "%" + name, [&](std::string_view text) {
    const std::size_t start = text.find_first_not_of(" \tN0123456789");
    return start != std::string_view::npos && (text[start] == '%' || to_upper(text[start]) == 'P') &&
           SourceLine(text).program == name;
  });
  if (!found) return false;
  // The line that names the file may be followed by a PROC, which names the parameters.
  Mark start = found->after;
  std::string heading = found->text;
  for (Mark ahead = start; const std::optional<std::string_view> text = playback_.look_at(ahead);) {
    const SourceLine line(*text);
    if (line.program == name) std::tie(heading, start) = std::pair(std::string(*text), ahead);
    if (!line.words.empty() || line.program) break;
  }
  const std::string words = SourceLine(heading).words;
  const std::size_t open = std::min(words.find('('), words.size());
  const std::vector<std::string_view> parameters =
      split(std::string_view(words).substr(open, words.find(')') - open), "(,");
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const std::vector<std::string_view> parts = split(parameters[i].substr(0, parameters[i].find('=')), " \t");
    if (!parts.empty()) variables_.set(std::string(parts.back()), i < arguments.size() ? arguments[i].value_or(0) : 0);
  }
  if (turns >= 1) enter({start, playback_.next, turns, std::nullopt, std::exchange(program_, start)});
  return true;
}

bool Flow::leave_call() {
  while (!calls_.empty() && calls_.back().last_line) calls_.pop_back();
  if (calls_.empty()) return false;
  Call& call = calls_.back();
  if (--call.turns_left > 0) return playback_.next = call.start, true;
  playback_.next = call.back;
  playback_.here.line = call.back.line - 1;
  program_ = call.program;
  calls_.pop_back();
  return true;
}

}  // namespace arcpost::sinumerik
