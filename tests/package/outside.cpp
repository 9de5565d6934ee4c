#include <cfenv>
#include <iostream>
#include <rotcert/rotcert.hpp>

int main(int /*argc*/, char** argv) {
  std::fesetround(FE_UPWARD);
  const auto system = rotcert::System::from_file(argv[1]);
  const rotcert::Enclosure enclosure = rotcert::certify(system, {.width = "1e-30"}).enclosure;
  std::cout << enclosure.lower.decimal() << ' ' << enclosure.upper.decimal() << '\n';
  return enclosure.contains("0.245478277823981621412933891130223789") && std::fegetround() == FE_UPWARD ? 0 : 1;
}
