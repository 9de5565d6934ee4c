#pragma once

#include "checker/check.hpp"
#include "support/support.hpp"

namespace rotcert::test {

/// Whether the checker accepts the result's certificate.
template <class Result>
boost::test_tools::predicate_result is_verified(const Result& result) {
  const Scratch scratch;
  write_certificate(result, scratch.path("certificate.json"));
  const checker::Report report = checker::check(scratch.read("certificate.json"), {});
  boost::test_tools::predicate_result verdict(report.verdict == checker::Verdict::verified);
  verdict.message() << report.text;
  return verdict;
}

}  // namespace rotcert::test
