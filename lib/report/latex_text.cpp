#include "report/latex_text.hpp"

#include <fmt/core.h>

#include <map>
#include <optional>

#include "report/accents.hpp"
#include "report/printable.hpp"

namespace rotcert::core {
namespace {

using Spellings = std::map<char32_t, std::string_view>;

const Spellings& text_spellings() {
  // clang-format off
  static const Spellings spellings{
      {'#', R"(\#)"}, {'$', R"(\$)"}, {'%', R"(\%)"}, {'&', R"(\&)"}, {'_', R"(\_)"}, {'{', R"(\{)"}, {'}', R"(\})"},
      {'\\', R"(\textbackslash{})"}, {'~', R"(\textasciitilde{})"}, {'^', R"(\textasciicircum{})"},
      {'<', R"(\textless{})"}, {'>', R"(\textgreater{})"}, {'|', R"(\textbar{})"},
      {U'ß', R"(\ss{})"}, {U'æ', R"(\ae{})"}, {U'Æ', R"(\AE{})"}, {U'œ', R"(\oe{})"}, {U'Œ', R"(\OE{})"},
      {U'ø', R"(\o{})"}, {U'Ø', R"(\O{})"}, {U'ł', R"(\l{})"}, {U'Ł', R"(\L{})"}, {U'ı', R"(\i{})"},
      {U'–', R"(\textendash{})"}, {U'—', R"(\textemdash{})"}, {U'\u2010', "-{}"}, {U'\u2011', "-{}"},
      {U'‘', "{`}"}, {U'’', "{'}"}, {U'“', "{``}"}, {U'”', "{''}"}, {U'„', "{,,}"}, {U'…', R"(\dots{})"},
      {U'¡', "{!`}"}, {U'¿', "{?`}"}, {U'§', R"(\S{})"}, {U'¶', R"(\P{})"}, {U'†', R"(\dag{})"},
      {U'£', R"(\pounds{})"}, {U'©', R"(\copyright{})"}, {U'\u00A0', "~"}};
  // clang-format on
  return spellings;
}

// Greek letters that have the shape of Latin ones are upright, to tell them apart.
const Spellings& math_spellings() {
  // clang-format off
  static const Spellings spellings{
      {U'α', R"(\alpha )"}, {U'β', R"(\beta )"}, {U'γ', R"(\gamma )"}, {U'δ', R"(\delta )"},
      {U'ε', R"(\varepsilon )"}, {U'ζ', R"(\zeta )"}, {U'η', R"(\eta )"}, {U'θ', R"(\theta )"},
      {U'ι', R"(\iota )"}, {U'κ', R"(\kappa )"}, {U'λ', R"(\lambda )"}, {U'μ', R"(\mu )"}, {U'ν', R"(\nu )"},
      {U'ξ', R"(\xi )"}, {U'ο', R"(\mathrm{o})"}, {U'π', R"(\pi )"}, {U'ρ', R"(\rho )"},
      {U'ς', R"(\varsigma )"}, {U'σ', R"(\sigma )"}, {U'τ', R"(\tau )"}, {U'υ', R"(\upsilon )"},
      {U'φ', R"(\varphi )"}, {U'χ', R"(\chi )"}, {U'ψ', R"(\psi )"}, {U'ω', R"(\omega )"},
      {U'ϑ', R"(\vartheta )"}, {U'ϕ', R"(\phi )"}, {U'ϖ', R"(\varpi )"}, {U'ϱ', R"(\varrho )"},
      {U'ϵ', R"(\epsilon )"},
      {U'Α', R"(\mathrm{A})"}, {U'Β', R"(\mathrm{B})"}, {U'Γ', R"(\Gamma )"}, {U'Δ', R"(\Delta )"},
      {U'Ε', R"(\mathrm{E})"}, {U'Ζ', R"(\mathrm{Z})"}, {U'Η', R"(\mathrm{H})"}, {U'Θ', R"(\Theta )"},
      {U'Ι', R"(\mathrm{I})"}, {U'Κ', R"(\mathrm{K})"}, {U'Λ', R"(\Lambda )"}, {U'Μ', R"(\mathrm{M})"},
      {U'Ν', R"(\mathrm{N})"}, {U'Ξ', R"(\Xi )"}, {U'Ο', R"(\mathrm{O})"}, {U'Π', R"(\Pi )"},
      {U'Ρ', R"(\mathrm{P})"}, {U'Σ', R"(\Sigma )"}, {U'Τ', R"(\mathrm{T})"}, {U'Υ', R"(\Upsilon )"},
      {U'Φ', R"(\Phi )"}, {U'Χ', R"(\mathrm{X})"}, {U'Ψ', R"(\Psi )"}, {U'Ω', R"(\Omega )"},
      {U'\u00B5', R"(\mu )"}, {U'\u2126', R"(\Omega )"}, {U'𝜋', R"(\pi )"}, {U'ℓ', R"(\ell )"},
      {U'−', "-"}, {U'⋅', R"(\cdot)"}, {U'·', R"(\cdot)"}, {U'∗', "*"}, {U'×', R"(\times)"}, {U'÷', R"(\div)"},
      {U'±', R"(\pm)"}, {U'≤', R"(\le)"}, {U'≥', R"(\ge)"}, {U'≠', R"(\ne)"}, {U'≈', R"(\approx)"},
      {U'√', R"(\surd)"}, {U'∞', R"(\infty)"}, {U'∈', R"(\in)"}, {U'→', R"(\to)"}, {U'↦', R"(\mapsto)"},
      {U'°', R"({}^\circ)"}, {U'′', "{}'"}, {U'¹', "{}^1"}, {U'²', "{}^2"}, {U'³', "{}^3"},
      {U'₀', "{}_0"}, {U'₁', "{}_1"}, {U'₂', "{}_2"}, {U'½', R"(\frac12)"}, {U'¼', R"(\frac14)"},
      {U'¾', R"(\frac34)"}, {U'«', R"(\ll)"}, {U'»', R"(\gg)"}, {U'\u2009', R"(\,)"}, {U'\u202F', R"(\,)"}};
  // clang-format on
  return spellings;
}

// How a combining mark is drawn in each mode, with @ for the letter; empty where it cannot be.
struct Accent {
  std::string_view text;
  std::string_view math{};
  bool is_above = true;
};

const std::map<char32_t, Accent>& accents() {
  static const std::map<char32_t, Accent> all{
      {0x300, {R"(\`{@})", R"(\grave{@})"}},
      {0x301, {R"(\'{@})", R"(\acute{@})"}},
      {0x302, {R"(\^{@})", R"(\hat{@})"}},
      {0x303, {R"(\~{@})", R"(\tilde{@})"}},
      {0x304, {R"(\={@})", R"(\bar{@})"}},
      {0x306, {R"(\u{@})", R"(\breve{@})"}},
      {0x307, {R"(\.{@})", R"(\dot{@})"}},
      {0x308, {R"(\"{@})", R"(\ddot{@})"}},
      {0x30A, {R"(\r{@})"}},
      {0x30B, {R"(\H{@})"}},
      {0x30C, {R"(\v{@})", R"(\check{@})"}},
      {0x313, {"", R"(\mbox{'}@)"}},
      {0x314, {"", R"(\mbox{`}@)"}},
      {0x323, {R"(\d{@})", "", false}},
      {0x326, {R"(\textcommabelow{@})", "", false}},
      {0x327, {R"(\c{@})", "", false}},
      // LaTeX's own ogonek needs another font encoding.
      {0x328, {R"(\leavevmode{\ooalign{@\crcr\hidewidth\lower1.5ex\hbox{`}}})", "", false}},
      {0x331, {R"(\b{@})", "", false}},
      {0x342, {"", R"(\tilde{@})"}},
      {0x345, {"", R"({@}_\iota )"}}};
  return all;
}

// A character with the combining marks on it, as LaTeX.
class Glyph {
 public:
  explicit Glyph(char32_t character) {
    const std::u32string parts = decomposed(character);
    const char32_t base = parts.front();
    if (const auto sign = math_spellings().find(base); sign != math_spellings().end()) {
      latex_ = sign->second;
      is_math_ = true;
    } else if (const auto word = text_spellings().find(base); word != text_spellings().end()) {
      latex_ = word->second;
    } else if (base >= ' ' && base <= '~') {
      latex_ = static_cast<char>(base);
    } else {
      latex_ = latex_text(code_point_text(character)) + R"(\allowbreak{})";
      marks_left_ = 0;
    }
    for (const char32_t mark : parts.substr(1)) add(mark);
  }

  // False unless `mark` is a combining mark that can be drawn on this.
  bool add(char32_t mark) {
    const auto found = accents().find(mark);
    if (found == accents().end() || marks_left_ == 0) return false;
    const Accent& accent = found->second;
    // Only in math mode does one accent go on top of another.
    if (!is_math_ && marks_left_ < most_marks && !accent.text.empty() && !accent.math.empty()) {
      latex_ = in_math();
      is_math_ = true;
    }
    std::string pattern(is_math_ ? accent.math : accent.text);
    if (pattern.empty()) return false;
    if (accent.is_above && (latex_ == "i" || latex_ == "j")) latex_.insert(0, 1, '\\');
    latex_ = pattern.replace(pattern.find('@'), 1, latex_);
    --marks_left_;
    return true;
  }

  [[nodiscard]] std::string in_text() const {
    return is_math_ ? fmt::format(R"(\ensuremath{{{}}})", latex_) : latex_;
  }
  [[nodiscard]] std::string in_math() const {
    return is_math_ ? latex_ : fmt::format(R"(\mbox{{{}}})", latex_);
  }

 private:
  // TeX nests groups only so deep.
  static constexpr int most_marks = 3;

  std::string latex_;
  bool is_math_ = false;
  int marks_left_ = most_marks;
};

// TeX would join the two into another sign, such as a dash.
bool is_ligature(char32_t first, char32_t second) {
  if (second == '`') return first == '`' || first == '!' || first == '?';
  return first == second && (first == '-' || first == '\'' || first == ',');
}

}  // namespace

std::string latex_text(std::string_view text) {
  const std::string line = printable(text);
  std::string latex;
  std::optional<Glyph> glyph;
  char32_t previous = 0;
  for (std::string_view rest = line; !rest.empty();) {
    const char32_t character = take_character(rest);
    if (glyph && glyph->add(character)) continue;
    if (glyph) latex += glyph->in_text();
    if (is_ligature(previous, character)) latex += "{}";
    glyph.emplace(previous = character);
  }
  return glyph ? latex + glyph->in_text() : latex;
}

std::string latex_letter(char32_t letter) {
  if (letter == '_') return R"(\_)";
  return letter <= '~' ? std::string(1, static_cast<char>(letter)) : Glyph(letter).in_math();
}

}  // namespace rotcert::core
