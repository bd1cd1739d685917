#include "interpret/runner.hpp"

#include "interpret/text/line_reader.hpp"

namespace arcpost {

void Accountant::run(std::string_view line, const OnMove& on_move) {
  simulator_.run(line);
  is_repeat_ = simulator_.line() <= last_line_;
  last_line_ = std::max(last_line_, simulator_.line());
  take_results(on_move);
}

void Accountant::take_results(const OnMove& on_move) {
  const std::vector<Problem>& problems = simulator_.block().problems;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    if (i == 0 || problems[i].message != problems[i - 1].message) enter(problems[i], is_repeat_);
  }
  if (const std::optional<double> pause = simulator_.pause())
    journal_ ? journal_->pause(*pause) : ledger_.pause(*pause);
  for (const Move& move : simulator_.moves()) {
    const MoveSetting setting{simulator_.offset().z, simulator_.modes().mm_per_unit != 1, is_repeat_};
    journal_ ? journal_->add(move, setting) : ledger_.add(move, setting);
    if (on_move) on_move(move);
  }
}

void Accountant::run_all(std::string_view text, const OnMove& on_move) {
  while (!text.empty()) run(take_line(text).text, on_move);
}

void Accountant::enter(const Problem& problem, bool is_repeat) {
  journal_ ? journal_->add(problem, is_repeat) : ledger_.add(problem, is_repeat);
}

Account Accountant::finish(const OnMove& on_move) {
  simulator_.flush();
  take_results(on_move);
  if (const std::optional<Problem> problem = simulator_.finish()) report(*problem);
  if (journal_) post(*journal_);
  Account account = ledger_.finish();
  account.end = simulator_.place();
  account.known_end = simulator_.known();
  account.lines = simulator_.line();
  return account;
}

}  // namespace arcpost
