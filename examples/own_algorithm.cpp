// Runs the paper's binary coding on callables of our own, and asks whether to believe the answer.

#include <iostream>
#include <numbers>
#include <rotcert/rotcert.hpp>

int main() {
  constexpr double turn = 2 * std::numbers::pi;
  const auto base = [](double w) { return std::fmod(w + std::numbers::phi, 1); };
  const auto map = [](double w, double x) {
    return std::fmod(x + 0.43 + 0.6 / turn * std::sin(turn * x) + 0.1 * std::sin(turn * w), 1);
  };
  const double value = rotcert::algorithms::binary_coding(map, base, 0.0, 0.0, 1'000'000).value;

  const auto system = rotcert::System::from_toml(R"toml(
    base = {kind = "rotation", angle = "golden"}
    fibre = {kind = "arnold", alpha = 0.6, beta = "0.43 + 0.1*sin(2*pi*w)"}
  )toml");
  const auto checked = rotcert::crosscheck(system, rotcert::Number::from_binary(value), {.tolerance = "1e-5"});
  std::cout << rotcert::report(checked);
  return checked.verdict == rotcert::Verdict::confirmed ? 0 : 1;
}
