#include "check.hpp"

#include "printable.hpp"
#include "theorem.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::int64_t known_format = 1;

Hypotheses read_assumptions(const Field& list) {
  const std::set<std::string> known{"monotone", "degree-one", "domain", "determinant", "probabilities"};
  Hypotheses hypotheses;
  for (const Field& name : list.items(list.size())) {
    if (!known.contains(name.text())) malformed("unknown assumption '" + name.text() + "'");
    hypotheses.assumable.insert(name.text());
  }
  return hypotheses;
}

// The least that the claim and its witness need.
Regularity regularity_of(const Field& certificate) {
  const Field witness = certificate["witness"];
  const Regularity needed = witness["kind"].text() == "plateau" ? Regularity::bounded : regularity_for(witness);
  if (!certificate.has("monotone") || certificate["monotone"].truth())
    return std::max(needed, Regularity::monotone);
  if (needed != Regularity::finite_variance)
    witness["kind"].fail("'fourier' or 'line', as the maps need not be monotone");
  if (!certificate["exact"].is_null()) certificate["exact"].fail("null, as the maps need not be monotone");
  return needed;
}

// Returns the theorem only if every part of it is proved.
std::string verify(const Field& certificate) {
  if (certificate["format"].integer(0, largest_count) != known_format)
    malformed("unknown version of the format; this checker reads version " + std::to_string(known_format));
  Context context{certificate["system"], certificate["lift"],
                  certificate["accelerate"].integer(1, largest_count),
                  read_assumptions(certificate["assumptions"]), regularity_of(certificate)};
  const auto [ends, bits] = Enclosure(certificate);
  const Field witness = certificate["witness"];
  const Field exact = certificate["exact"];
  const bool is_plateau = witness["kind"].text() == "plateau";
  std::optional<Setting> setting;
  if (is_plateau) {
    const Rational start = read_decimal(witness["from"].text());
    setting = {witness["parameter"].text(), start, start};
  }
  const System system = context.read(setting);

  Claim claim{ends.lower, ends.upper};
  if (!exact.is_null()) {
    const Expr value = exact.constant(system.parameters);
    require(check_order(ends.lower, value), "the exact value lies between the bounds");
    require(check_order(value, ends.upper), "the exact value lies between the bounds");
    claim = {value, value};
  }
  std::vector<std::set<std::string>> assumed_beyond;
  if (is_plateau) {
    assumed_beyond = check_plateau(context, witness, exact, bits);
  } else {
    check_claim(context, system, witness, claim, bits);
  }
  return theorem(certificate, system, context.hypotheses.assumed, assumed_beyond);
}

}  // namespace

Report check(std::string_view certificate, const Options& options) {
  try {
    std::string text;
    with_options(options, [&] { text = verify(Field::parse(certificate)); });
    return {Verdict::verified, text};
  } catch (const Rejection& rejection) {
    const std::map<Verdict, std::string> openings{{Verdict::malformed, "the certificate is malformed: "},
                                                  {Verdict::refuted, "it is false "},
                                                  {Verdict::undecided, "unable to decide "}};
    return {rejection.verdict, openings.at(rejection.verdict) + printable(rejection.what())};
  } catch (const std::bad_alloc&) {
    return {Verdict::undecided, "unable to decide within the memory"};
  }
}

}  // namespace rotcert::checker
