#include "app/port/check_mode.hpp"

#include <fmt/format.h>

#include <chrono>

#include "app/port/screen.hpp"
#include "app/system/serial.hpp"
#include "base/text.hpp"

namespace arcpost {
namespace {

/// Ends the run, with nothing further sent.
struct Interruption {
  std::string cause;
};

/// The exchange with the controller. Whatever is not the answer that is waited for ends it.
class Conversation {
 public:
  Conversation(SerialPort& port, double patience) : port_(port), patience_(patience) {}

  /// Opening a port restarts many boards. Returns the banner, if one comes.
  std::string await_start() {
    constexpr double boot_time = 2.5;  // seconds
    const Deadline end = deadline_in(std::min(boot_time, patience_));
    while (const std::optional<std::string> line = next_reply(end)) {
      if (!is_a_banner(*line)) continue;
      // The start-up lines answer after it.
      constexpr double start_up_time = 0.1;
      for (const Deadline settled = deadline_in(start_up_time); next_reply(settled);) {
      }
      return excerpt(line->substr(0, line->find(" [")));
    }
    return {};
  }

  /// As `Idle` or `Check`.
  std::string state() {
    const auto is_a_report = [](const std::string& line) { return line.starts_with('<'); };
    send("?");
    // Grbl forgets a question that comes while it is still answering the last.
    constexpr double usual_wait = 0.25;  // seconds
    std::optional<std::string> report = wait_for(is_a_report, std::min(usual_wait, patience_));
    if (!report) {
      send("?");
      report = await(is_a_report);
      // A second answer must not be taken for that of the next question.
      report = wait_for(is_a_report, std::min(usual_wait, patience_)).value_or(*report);
    }
    return report->substr(1, report->find_first_of("|,>") - 1);
  }

  /// Returns `ok` or the error. A reset between a look at the state and the line would let that line run, so its end
  /// is held back until the state is known again: a reset after that clears the unfinished line.
  std::string ask(std::string_view line, std::string_view in_state, bool awaits_an_answer = true) {
    expect_state(in_state);
    send(line);
    try {
      expect_state(in_state);
      send("\n");
    } catch (const Interruption&) {
      // A word with no number spoils what has been sent, in case another sender ends the line.
      if (!line.empty() && line != "$C") port_.write("GG", 0);
      throw;
    }
    return awaits_an_answer
               ? await([](const std::string& reply) { return reply == "ok" || reply.starts_with("error"); })
               : "";
  }

  /// Leaving check mode resets the controller.
  void leave_check_mode() {
    ask("$C", "Check", false);
    const Deadline end = deadline_in(patience_);
    while (const std::optional<std::string> line = next_reply(end)) {
      if (is_a_banner(*line)) break;
    }
  }

 private:
  using Deadline = std::chrono::time_point<std::chrono::steady_clock, std::chrono::duration<double>>;

  static Deadline deadline_in(double seconds) {
    return std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  }
  static bool is_a_banner(const std::string& line) {
    return line.find("Grbl") != std::string::npos && !line.starts_with('[');
  }

  static void refuse_upset(const std::string& line) {
    if (is_a_banner(line)) throw Interruption{"the controller was reset, which ends its check mode"};
    if (line.starts_with("ALARM")) throw Interruption{"the controller raised " + excerpt(line)};
  }

  void expect_state(std::string_view wanted) {
    if (const std::string now = state(); now != wanted)
      throw Interruption{fmt::format("the controller is in the state {}, and not {}", excerpt(now), wanted)};
  }

  /// Nothing that has already arrived may be a reset or an alarm.
  void send(std::string_view bytes) {
    while (const std::optional<std::string> line = next_reply(deadline_in(0))) refuse_upset(*line);
    if (!port_.write(bytes, patience_)) throw Interruption{"the port has gone"};
  }

  template <typename Test>
  std::optional<std::string> wait_for(const Test& is_the_answer, double seconds) {
    const Deadline end = deadline_in(seconds);
    while (std::optional<std::string> line = next_reply(end)) {
      refuse_upset(*line);
      if (is_the_answer(*line)) return line;
      if (std::chrono::steady_clock::now() > end) break;
    }
    return std::nullopt;
  }

  template <typename Test>
  std::string await(const Test& is_the_answer) {
    if (std::optional<std::string> answer = wait_for(is_the_answer, patience_)) return std::move(*answer);
    throw Interruption{fmt::format("the controller has not answered for {} s (--baud, --limit answer-time=NUMBER)",
                                   plain_number(patience_))};
  }

  std::optional<std::string> next_reply(Deadline end) {
    constexpr std::size_t longest = 100000;  // bytes
    for (bool has_looked = false;; has_looked = true) {
      if (const std::size_t line_end = received_.find('\n'); line_end != std::string::npos) {
        std::string line(trim(std::string_view(received_).substr(0, line_end)));
        received_.erase(0, line_end + 1);
        if (++replies_ > most_unasked) throw Interruption{"the device talks without being asked, so it is no Grbl"};
        if (line == "ok" || line.starts_with('<')) replies_ = 0;
        return line;
      }
      const double left = std::chrono::duration<double>(end - std::chrono::steady_clock::now()).count();
      if (left <= 0 && has_looked) return std::nullopt;
      if (!port_.read(received_, left) || received_.size() > longest)
        throw Interruption{"the port has gone, or gives no lines"};
    }
  }

  static constexpr std::size_t most_unasked = 1000;  // lines

  SerialPort& port_;
  double patience_;
  std::string received_;
  std::size_t replies_ = 0;
};

class CheckRun {
 public:
  CheckRun(SerialPort& port, double patience) : controller_(port, patience) {}

  ControllerVerdict run(const NextLine& next_line) {
    try {
      verdict_.firmware = controller_.await_start();
      // `$C` toggles, and its `ok` proves nothing: each line is sent only once the state is Check.
      if (controller_.state() != "Check" && controller_.ask("$C", "Idle") != "ok")
        throw Interruption{"the controller refuses its check mode"};
      for (std::string_view text; next_line(text, line_);) check_line(text);
      verdict_.is_complete = true;
      controller_.leave_check_mode();
    } catch (const Interruption& interruption) {
      if (!verdict_.is_complete)
        verdict_.problems.emplace_back(NoteKind::interpreter, Severity::wrong,
                                       interruption.cause + "; nothing further was sent", line_);
    }
    return std::move(verdict_);
  }

 private:
  void check_line(std::string_view text) {
    const Screened screened = screen_line(text);
    if (!screened.reason.empty()) {
      ++verdict_.withheld;
      lacks_a_zero_ = lacks_a_zero_ || screened.moves_the_zero;
      add({NoteKind::interpreter, Severity::warning, "withheld from the controller: " + screened.reason, line_});
    }
    if (screened.text.empty()) return;
    const std::string answer = controller_.ask(screened.text, "Check");
    ++verdict_.sent;
    if (answer == "ok") return;
    // An arc's start is elsewhere for a controller that has not been told of the new zero.
    const bool is_in_doubt = lacks_a_zero_ && (answer == "error:33" || answer == "error:34");
    verdict_.refused += is_in_doubt ? 0 : 1;
    Note problem(NoteKind::interpreter, is_in_doubt ? Severity::warning : Severity::refused,
                 is_in_doubt ? "the controller refuses this arc, perhaps only as an offset before it was withheld"
                             : "the controller itself refuses this line",
                 line_);
    problem.code = excerpt(answer);
    add(std::move(problem));
    // grblHAL repeats an error for all later lines, until an empty one.
    controller_.ask("", "Check");
  }

  void add(Note problem) {
    constexpr std::size_t most_kept = 10000;
    if (verdict_.problems.size() < most_kept) verdict_.problems.push_back(std::move(problem));
  }

  Conversation controller_;
  ControllerVerdict verdict_;
  std::size_t line_ = 0;
  bool lacks_a_zero_ = false;
};

}  // namespace

ControllerVerdict check_on_port(const std::string& device, int baud, const NextLine& next_line, const Limits& limits) {
  SerialPort port(device, baud);
  return CheckRun(port, limits[Limit::answer_time]).run(next_line);
}

}  // namespace arcpost
