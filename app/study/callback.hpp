#pragma once

#include <concepts>
#include <functional>
#include <string_view>
#include <utility>

namespace ising_holes::study {

/// A function that a caller may leave out. It can then still be called: it does nothing, and
/// answers any question with no.
template <class Signature>
class Callback;

template <class Result, class... Arguments>
class Callback<Result(Arguments...)> {
 public:
  Callback() = default;
  template <std::invocable<Arguments...> Function>
  Callback(Function function) : function_(std::move(function)) {}

  Result operator()(Arguments... arguments) const {
    return function_ ? function_(arguments...) : Result();
  }
  /// Was one given?
  explicit operator bool() const { return static_cast<bool>(function_); }

 private:
  std::function<Result(Arguments...)> function_;
};

/// Receives a warning for the user.
using Warn = Callback<void(std::string_view)>;

}  // namespace ising_holes::study
