#include <cfenv>
#include <iostream>
#include <rotcert/rotcert.hpp>

int main(int /*argc*/, char** argv) {
  std::fesetround(FE_UPWARD);
  const auto system = rotcert::System::from_file(argv[1]);
  const rotcert::Enclosure enclosure = rotcert::certify(system, {.width = "1e-30"}).enclosure;
  std::cout << enclosure.lower.decimal() << ' ' << enclosure.upper.decimal() << '\n';
  // Arb, by towers and bisection.
  const bool is_right =
      enclosure.contains("0.245478277823981621412933891130223789") && enclosure.width().to_double() < 2e-30;
  return is_right && std::fegetround() == FE_UPWARD ? 0 : 1;
}
