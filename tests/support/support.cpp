#include "support/support.hpp"

#include <fmt/core.h>
#include <sys/wait.h>

#include <fstream>

#include "arithmetic/decimal.hpp"
#include "formula/meaning.hpp"

namespace rotcert::test {

using namespace core;

System example(const std::string& name) { return System::from_file(fmt::format("{}/{}.toml", EXAMPLES, name)); }

System system_of(const std::string& base, const std::string& fibre) {
  return System::from_toml(fmt::format("{}{}\n[fibre]\n{}\n", base.empty() ? "" : "[base]\n", base, fibre));
}

std::string arnold(const std::string& alpha, const std::string& beta) {
  return fmt::format("kind = 'arnold'\nalpha = '{}'\nbeta = '{}'", alpha, beta);
}

System random_system(std::mt19937_64& random) {
  std::array<unsigned, 9> draws{};
  for (unsigned& draw : draws) draw = static_cast<unsigned>(random() % 100);
  const std::array bases{
      fmt::format("kind = 'rotation'\nangle = 'sqrt({}.5)'", draws[0]),
      fmt::format("kind = 'exchange'\ncuts = ['sqrt(2)/4 + {}/1000', 'pi/5']\norder = [3, 2, 1]", draws[0]),
      fmt::format("kind = 'exchange'\ncuts = ['1/e^2', 'sqrt(3)/4', 'log(2) + {}/500']\norder = [4, 1, 3, 2]",
                  draws[0])};
  return system_of(bases.at(draws[1] % bases.size()),
                   arnold(fmt::format("0.6 + {}/500*cos(2*pi*w) + frac({}/30*w)/5", draws[2], draws[3]),
                          fmt::format("{}/50 - 1 + {}/300*sin(2*pi*w) + if(w^2 < {}/100, {}/400, 0)", draws[4],
                                      draws[5], draws[6], draws[7])));
}

bool overlap(const Enclosure& a, const Enclosure& b) {
  const Range difference = to_range(a) - to_range(b);
  return difference.lower.value <= 0 && difference.upper.value >= 0;
}

bool agrees(const Enclosure& enclosure, const std::string& reference, const std::string& error) {
  const core::Range range = core::to_range(enclosure);
  const core::Real value = core::constant_of(reference);
  const core::Real slack = core::constant_of(error);
  return core::is_surely_at_most(range.lower.value, value + slack) &&
         core::is_surely_at_most(value - slack, range.upper.value);
}

bool is_within(const Enclosure& enclosure, const std::string& width) {
  return width_of(to_range(enclosure)) <= parse_decimal(width).value().value;
}

std::string error_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::string refusal_of(const System& system) {
  return error_of([&] { std::ignore = certify(system, {.width = "0.1"}); });
}

boost::test_tools::predicate_result mentions(const std::string& text, const std::string& part) {
  boost::test_tools::predicate_result result(text.find(part) != std::string::npos);
  result.message() << "\"" << part << "\" in \"" << text << "\"";
  return result;
}

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "rotcert-test-XXXXXX";
  BOOST_REQUIRE(mkdtemp(name.data()) != nullptr);
  folder_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

std::string Scratch::read(const std::string& name) const {
  std::ifstream file(path(name), std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

Scratch::Ran Scratch::run(const std::string& line) const {
  write(".script", fmt::format("R='{}'; E='{}'\n{}\n", PROGRAM, EXAMPLES, line));
  const int status =
      std::system(fmt::format("cd '{}' && bash .script >.out 2>.err </dev/null", folder_.string()).c_str());
  return {WEXITSTATUS(status), read(".out"), read(".err")};
}

}  // namespace rotcert::test
