#pragma once

#include <array>
#include <concepts>
#include <stdexcept>
#include <string>

namespace rotcert::checker {

/// `refuted`: some statement in the certificate is proved false. `undecided`: it may be true or false.
enum class Verdict { verified, malformed, refuted, undecided };

/// Ends a check. Only the entry point catches it, so no failed step can be passed over.
struct Rejection : std::runtime_error {
  Rejection(Verdict why, const std::string& reason) : std::runtime_error(reason), verdict(why) {}
  Verdict verdict;
};

/// An operation is proved to be undefined at every point. It alone may be caught on the way, by code that says
/// what follows from that.
struct Undefined : Rejection {
  explicit Undefined(const std::string& statement) : Rejection(Verdict::refuted, "that " + statement) {}
};

[[noreturn]] inline void malformed(const std::string& reason) { throw Rejection(Verdict::malformed, reason); }
[[noreturn]] inline void undecided(const std::string& reason) { throw Rejection(Verdict::undecided, reason); }

inline void require(Verdict verdict, const std::string& statement) {
  if (verdict != Verdict::verified) throw Rejection(verdict, "that " + statement);
}

inline void require_defined(Verdict verdict, const std::string& statement) {
  if (verdict == Verdict::refuted) throw Undefined(statement);
  require(verdict, statement);
}

/// The verdicts on "a and b", and on "a or b".
constexpr Verdict both(Verdict a, Verdict b) { return a == Verdict::verified || b == Verdict::refuted ? b : a; }
constexpr Verdict either(Verdict a, Verdict b) {
  return a == Verdict::refuted || b == Verdict::verified ? b : a;
}

enum class Side { lower, upper };
inline constexpr std::array both_sides{Side::lower, Side::upper};

constexpr Side opposite(Side side) { return side == Side::lower ? Side::upper : Side::lower; }
/// A bound b on this side of a value v has inward(side) * (v - b) >= 0.
constexpr int inward(Side side) { return side == Side::lower ? 1 : -1; }
inline std::string name_of(Side side) { return side == Side::lower ? "lower" : "upper"; }

/// What belongs to the lower bound of something, and what to the upper.
template <std::movable T>
struct Bounds {
  T lower{};
  T upper{};

  T& operator[](Side side) { return side == Side::lower ? lower : upper; }
  const T& operator[](Side side) const { return side == Side::lower ? lower : upper; }
};

}  // namespace rotcert::checker
