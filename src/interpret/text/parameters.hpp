#pragma once

#include <cmath>
#include <functional>
#include <map>
#include <string>

namespace arcpost {

/// The variables of a Sinumerik or Heidenhain program, by name. These controls keep them from one program to the next,
/// so one that is not set is unknown, which is NaN.
class Parameters {
 public:
  [[nodiscard]] double operator[](const std::string& name) const {
    const auto found = values_.find(name);
    return found != values_.end() ? found->second : NAN;
  }
  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  void set(const std::string& name, double value);
  void forget_if(const std::function<bool(const std::string&)>& test);
  /// Differs whenever any known value does.
  [[nodiscard]] std::size_t state() const { return state_; }

 private:
  std::map<std::string, double> values_;
  std::size_t state_ = 0;
};

}  // namespace arcpost
