#include "interpret/text/parameters.hpp"

namespace arcpost {
namespace {

std::size_t state_of(const std::string& name, double value) {
  return std::isnan(value) ? 0 : (std::hash<std::string>()(name) | 1U) * (std::hash<double>()(value) + 1);
}

}  // namespace

void Parameters::set(const std::string& name, double value) {
  constexpr std::size_t most_kept = 100000;
  constexpr double largest = 1e18;  // as for a plain number
  if (values_.size() >= most_kept && !has(name)) return;
  double& kept = values_.try_emplace(name, NAN).first->second;
  state_ -= state_of(name, kept);
  kept = std::abs(value) <= largest ? value : NAN;
  state_ += state_of(name, kept);
}

void Parameters::forget_if(const std::function<bool(const std::string&)>& test) {
  std::erase_if(values_, [&](const auto& entry) {
    if (!test(entry.first)) return false;
    state_ -= state_of(entry.first, entry.second);
    return true;
  });
}

}  // namespace arcpost
