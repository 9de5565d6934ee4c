#pragma once

#include <concepts>
#include <utility>
#include <variant>

namespace rotcert::core {

template <std::copy_constructible... Cases>
struct Overloads : Cases... {
  using Cases::operator()...;
};

/// `Visitor` has a case for each kind, and none that would take a kind which is added later.
template <class Visitor, class... Kinds>
concept Exhaustive = (std::invocable<const Visitor&, const Kinds&> && ...) &&
                     !std::invocable<const Visitor&, const std::monostate&>;

template <class Result>
concept Returnable = std::same_as<Result, void> || std::movable<Result>;

template <class Kind, class... Kinds>
concept Among = (std::same_as<Kind, Kinds> || ...);

/// A variant that can be read only by naming all of its kinds. So a new kind does not compile until every place
/// that tells them apart has said what it means there.
template <std::movable... Kinds>
class OneOf {  // NOLINT(bugprone-exception-escape): a move of std::variant has a throw that it never reaches.
 public:
  template <Among<Kinds...> Kind>
  OneOf(Kind kind) : kind_(std::move(kind)) {}

  template <Returnable Result = void, std::copy_constructible... Cases>
  Result match(const Cases&... cases) const requires Exhaustive<Overloads<Cases...>, Kinds...> {
    return std::visit<Result>(Overloads<Cases...>{cases...}, kind_);
  }

 private:
  std::variant<Kinds...> kind_;
};

}  // namespace rotcert::core
