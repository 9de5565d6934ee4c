// Atoms and their keys. A key spells its atom out, with the keys of the atoms inside. A long one gives way to a
// short name, or a formula that uses each of n parts twice would have a key of length 2^n.
#include <algorithm>
#include <mutex>
#include <unordered_map>

#include "expr.hpp"
#include "verdict.hpp"
#include "work.hpp"

namespace rotcert::checker {
namespace {

constexpr std::size_t longest_key = 1U << 10U;
constexpr std::size_t longest_spelling = 1U << 22U;
constexpr int deepest_atom = 1000;

class ShortNames {
 public:
  // The hash only proposes a name. It is shared only after the forms are compared, and reused only when its
  // atom is gone.
  Atom named(const std::shared_ptr<AtomData>& data) {
    const std::string stem = std::to_string(static_cast<int>(data->op)) + "#" +
                             std::to_string(std::hash<std::string>{}(data->key)) + ".";
    const std::scoped_lock lock(mutex_);
    forget_unused();
    for (std::size_t index = 0;; ++index) {
      std::string name = stem + std::to_string(index) + ";";
      std::weak_ptr<const AtomData>& holder = holders_[name];
      if (auto known = holder.lock()) {
        if (known->arguments == data->arguments) return {std::move(known)};
        continue;
      }
      data->key.swap(name);
      holder = data;
      return {data};
    }
  }

 private:
  void forget_unused() {
    if (holders_.size() <= 2 * kept_) return;
    std::erase_if(holders_, [](const auto& entry) { return entry.second.expired(); });
    kept_ = holders_.size();
  }

  std::mutex mutex_;
  std::unordered_map<std::string, std::weak_ptr<const AtomData>> holders_;
  std::size_t kept_ = 0;
};

}  // namespace

Expr Expr::variable(Variable variable) {
  const AtomData data{Op::variable, {}, only(variable), 0, 0, "v" + std::to_string(variable)};
  return {1, {{Atom{std::make_shared<AtomData>(data)}, 1}}};
}

Expr Expr::atom(Op op, std::vector<Expr> arguments) {
  const auto made = std::make_shared<AtomData>(
      AtomData{op, std::move(arguments), 0, 0, 0, std::to_string(static_cast<int>(op)) + "("});
  AtomData& data = *made;
  for (const Expr& argument : data.arguments) {
    for (const auto& [monomial, coefficient] : argument.terms()) {
      data.key.append("+").append(coefficient.text());
      for (const auto& [inner, exponent] : monomial) {
        data.key.append("*").append(inner->key).append("^").append(std::to_string(exponent));
        data.variables |= inner->variables;
        data.switching |= is_switch(op) ? inner->variables : inner->switching;
        data.depth = std::max(data.depth, inner->depth + 1);
        if (data.key.size() > longest_spelling || data.depth > deepest_atom)
          undecided("with so large a formula");
      }
    }
    data.key += ',';
  }
  data.key += ')';
  spend(4 + data.key.size() / 8);
  static ShortNames short_names;
  return {1, {{data.key.size() > longest_key ? short_names.named(made) : Atom{made}, 1}}};
}

}  // namespace rotcert::checker
