#include "check.hpp"

#include "guess.hpp"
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

bool says_monotone(const Field& certificate) {
  return !certificate.has("monotone") || certificate["monotone"].truth();
}

// The least that the claim and its witness need. `level` and `envelopes` add what their inner witnesses need.
Regularity regularity_of(const Field& certificate) {
  const Field witness = certificate["witness"];
  const std::string kind = witness["kind"].text();
  if (kind == "envelopes") {
    if (says_monotone(certificate) != witness["shapes"].is_null())
      witness["shapes"].fail("null if the maps are monotone, and else a list");
    return says_monotone(certificate) ? Regularity::monotone : Regularity::finite_variance;
  }
  const Regularity needed = kind == "plateau" ? Regularity::bounded
                            : kind == "level" ? Regularity::monotone
                                              : regularity_for(witness);
  if (says_monotone(certificate)) return std::max(needed, Regularity::monotone);
  if (needed != Regularity::finite_variance)
    witness["kind"].fail("'fourier' or 'line', or else 'envelopes', as the maps need not be monotone");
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
  const long bits = Enclosure(certificate).bits;
  const Field witness = certificate["witness"];
  const std::string kind = witness["kind"].text();
  System system;
  std::vector<std::set<std::string>> assumed_beyond;
  if (kind == "level") {
    system = check_level(context, certificate);
  } else if (kind == "envelopes") {
    system = check_envelopes(context, certificate);
  } else if (kind == "plateau") {
    const Rational start = read_decimal(witness["from"].text());
    system = context.read(Setting{witness["parameter"].text(), start, start});
    std::ignore = read_claim(certificate, system.parameters);
    assumed_beyond = check_plateau(context, witness, certificate["exact"], bits);
  } else {
    const Stage stage(1, guess_work(certificate));
    system = context.read(std::nullopt);
    stage.run(0,
              [&] { check_claim(context, system, witness, read_claim(certificate, system.parameters), bits); });
  }
  // The theorem would say that whole jumps are taken out, while the assumption covers one that was left in.
  const auto has_monotone = [](const std::set<std::string>& assumed) { return assumed.contains("monotone"); };
  if (context.has_turns_taken_out && context.keeps_hidden_jumps &&
      (has_monotone(context.hypotheses.assumed) || std::ranges::any_of(assumed_beyond, has_monotone)))
    undecided("which jumps of the wrapped maps are whole turns");
  system.has_turns_taken_out = context.has_turns_taken_out;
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
