#pragma once

#include <concepts>
#include <type_traits>
#include <utility>
#include <variant>

namespace rotcert::checker {

template <class T>
concept ClassType = std::is_class_v<T>;

template <class T>
concept CaseResult = std::is_void_v<T> || std::move_constructible<T>;

template <ClassType Case, ClassType Parameter, CaseResult Result>
Parameter parameter_of(Result (Case::*)(const Parameter&) const);

/// A lambda whose one parameter is `const Alternative&`. A generic one has no single operator, and so is none.
template <class Case, class Alternative>
concept CaseFor = std::same_as<decltype(parameter_of(&Case::operator())), Alternative>;

/// A value of one of these types, which only match() can read. So a new alternative is an error at each place
/// that reads it, and is never taken for an old one.
template <ClassType... Alternatives>
class OneOf {
 public:
  template <ClassType T>
  requires(std::same_as<T, Alternatives> || ...) OneOf(T value) : value_(std::move(value)) {}

  /// Takes one case for each alternative, in order, and returns the result of the one that applies.
  template <ClassType... Cases>
  requires(sizeof...(Cases) == sizeof...(Alternatives)) &&
      (CaseFor<Cases, Alternatives> && ...) auto match(const Cases&... cases) const {
    return std::visit(Overloads<Cases...>{cases...}, value_);
  }

 private:
  template <ClassType... Cases>
  struct Overloads : Cases... {
    using Cases::operator()...;
  };

  std::variant<Alternatives...> value_;
};

}  // namespace rotcert::checker
