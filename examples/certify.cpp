#include <iostream>
#include <rotcert/rotcert.hpp>

int main(int argc, char** argv) {
  const auto system = rotcert::System::from_file(argc > 1 ? argv[1] : "examples/interval-exchange.toml");
  const rotcert::Certified result = rotcert::certify(system, {.width = "1e-30"});
  std::cout << result.enclosure.lower.decimal() << " <= rho <= " << result.enclosure.upper.decimal() << '\n';
  return result.stop == rotcert::Stop::done ? 0 : 3;
}
