#include "checker/printable.hpp"
#include "support.hpp"

namespace rotcert::checker::test {
namespace {

void expect_run(const std::string& arguments, int status, const std::string& words) {
  const Run result = run(CHECKER, arguments);
  BOOST_CHECK_MESSAGE(result.status == status && result.output.find(words) != std::string::npos,
                      arguments << " exits with " << result.status << ": " << result.output);
}

std::string file_of(const std::string& content) { return "'" + written("given.json", content).string() + "'"; }

}  // namespace

BOOST_AUTO_TEST_SUITE(program)

BOOST_AUTO_TEST_CASE(exit_statuses) {
  Json certificate = small_plateau();
  expect_run(file_of(certificate.dump()) + " --threads 3", 0, "Theorem");
  certificate["witness"]["to"] = "0.06";
  expect_run(file_of(certificate.dump()), 1, "it is false that");
  certificate["system"]["fibre"]["alpha"] = "sin(1)^2 + cos(1)^2";
  expect_run(file_of(certificate.dump()), 1, "unable to decide");
  expect_run(file_of(""), 1, "malformed");
  expect_run("--help", 0, "Example");
  expect_run("", 2, "--help");
  expect_run("a b", 2, "unexpected");
  for (const std::string threads : {"", " 0", " many", "=-1"})
    expect_run("a --threads" + threads, 2, "--threads");
  expect_run("'" + scratch("missing").string() + "'", 2, "cannot read");
  expect_run("'" + scratch("").string() + "'", 2, "cannot read");
}

BOOST_AUTO_TEST_CASE(output_that_cannot_be_written_is_a_failure) {
  for (const std::string& arguments : {file_of(small_plateau().dump()), std::string("--help")}) {
    for (const char* lost : {"> /dev/full", ">&-"}) {
      const Run result = run("sh", std::string("-c '\"$0\" \"$@\" ") + lost + "' '" CHECKER "' " + arguments);
      BOOST_CHECK_MESSAGE(result.status == 2 && result.output.find("cannot write") != std::string::npos,
                          result.output);
    }
  }
}

BOOST_AUTO_TEST_CASE(no_control_character_is_printed) {
  for (const std::string bad : {"\n", "\r", "\x1b", "\x7f", "\u0085", "\u009b", "\u2028", "\u202e"}) {
    for (const char* pointer : {"/system/fibre/beta", "/system/fibre/kind", "/witness/parameter", "/lower"}) {
      Json certificate = small_plateau();
      certificate[Json::json_pointer(pointer)] = "b" + bad + "VERIFIED";
      BOOST_CHECK(check(certificate.dump()).text.find(bad) == std::string::npos);
    }
    BOOST_CHECK(run(CHECKER, "'a" + bad + "VERIFIED'").output.find(bad + "VERIFIED") == std::string::npos);
  }
  Json certificate = small_plateau();
  certificate["system"]["fibre"]["beta"] = "b\n+\r0";
  expect(certificate, Verdict::verified, "beta = b + 0\n");
  BOOST_CHECK_EQUAL(printable("θ\xce\x1b\xc0\x8a𝜋"), "θ    𝜋");
}

BOOST_AUTO_TEST_CASE(the_digest_is_the_producers) {
  const std::string file = "'" + scratch("digest.json").string() + "'";
  const std::string report = run(PRODUCER, "certify --map 'x + 1/3' --certificate " + file).output;
  expect_run(file, 0, report.substr(report.find("SHA-256"), 72));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotcert::checker::test
