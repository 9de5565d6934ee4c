#pragma once

#include <boost/test/unit_test.hpp>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "checker/check.hpp"

namespace rotcert::checker::test {

using Json = nlohmann::json;

/// A file in a folder that is removed when the tests end.
std::filesystem::path scratch(const std::string& name);
std::filesystem::path written(const std::string& name, const std::string& content);

struct Run {
  int status;
  /// Both standard streams.
  std::string output;
};
Run run(const std::string& program, const std::string& arguments);

/// The producer's certificate. `system` is the name of an example, or the text of a system file.
Json produce(const std::string& system, const std::string& options, const std::string& command = "certify");

/// The text of a file in faults/.
std::string fault(const std::string& name);

/// A rotation, or a torus if the text uses w1 or w2.
Json base_for(const std::string& formulas);
/// Its claim is so loose that only a hypothesis can fail.
Json loosely(const Json& fibre, const Json& base);
Json map(const std::string& formula);
Json arnold(const std::string& alpha, const std::string& beta = "0");
/// The entries are given row by row.
Json matrix(const std::array<std::string, 4>& entries);

/// The certificate with another claim.
Json claiming(Json certificate, const std::string& lower, const std::string& upper,
              const Json& exact = nullptr);
/// A witness that each map takes the one mark on by `count` turns.
Json one_mark(const std::string& lower, const std::string& upper, int count);

/// A plateau that owes nothing to the producer: x + sin(2 pi x)/(4 pi) + b has a fixed point for |b| <= 1/20.
Json small_plateau();

/// Under a work limit of about a second.
Report check_briefly(const std::string& certificate);
void expect(const Json& certificate, Verdict verdict, const std::string& words = "");

}  // namespace rotcert::checker::test
