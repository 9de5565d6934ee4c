#pragma once

#include <boost/test/unit_test.hpp>
#include <random>

#include "rotcert/rotcert.hpp"

namespace rotcert::test {

System example(const std::string& name);
/// The two tables' lines, without their headings. An empty base means one map.
System system_of(const std::string& base, const std::string& fibre);

inline const std::string golden_rotation = "kind = 'rotation'\nangle = 'golden'";
std::string arnold(const std::string& alpha, const std::string& beta);

/// Arnold maps with rough coefficients over a rotation or an exchange.
System random_system(std::mt19937_64& random);

bool overlap(const Enclosure& a, const Enclosure& b);
/// Whether it meets [reference - error, reference + error].
bool agrees(const Enclosure& enclosure, const std::string& reference, const std::string& error);
bool is_within(const Enclosure& enclosure, const std::string& width);

/// The message of the InputError that `work` throws, or "no error".
std::string error_of(const std::function<void()>& work);
std::string refusal_of(const System& system);
boost::test_tools::predicate_result mentions(const std::string& text, const std::string& part);

/// A folder that goes with its owner.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }
  /// Returns the path.
  std::string write(const std::string& name, const std::string& content) const;
  [[nodiscard]] std::string read(const std::string& name) const;

  struct Ran {
    int exit = 0;
    std::string out;
    std::string err;
  };
  /// Runs a shell line in the folder, where $R is the program and $E the folder of examples.
  [[nodiscard]] Ran run(const std::string& line) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace rotcert::test
