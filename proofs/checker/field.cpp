#include "field.hpp"

#include <nlohmann/json.hpp>

#include "work.hpp"

namespace rotcert::checker {

namespace {

// In valid JSON, each colon outside a string follows one key.
std::size_t keys_in_text(std::string_view text) {
  std::size_t keys = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\\') {
      ++i;
    } else if (text[i] == '"') {
      in_string = !in_string;
    } else if (text[i] == ':' && !in_string) {
      ++keys;
    }
  }
  return keys;
}

// Not recursive, as a document may be nested to any depth.
std::size_t keys_in_document(const nlohmann::json& document) {
  std::size_t keys = 0;
  for (std::vector open{&document}; !open.empty();) {
    const nlohmann::json& value = *open.back();
    open.pop_back();
    if (value.is_object()) keys += value.size();
    for (const nlohmann::json& member : value)
      if (member.is_structured()) open.push_back(&member);
  }
  return keys;
}

}  // namespace

Field Field::parse(std::string_view text) {
  const auto document = std::make_shared<nlohmann::json>(nlohmann::json::parse(text, nullptr, false));
  if (!document->is_object() || text.find('\0') != std::string_view::npos)
    malformed("the file is not one complete JSON object");
  // The parser keeps one value of a repeated key, and a reader may have seen the other.
  if (keys_in_text(text) != keys_in_document(*document)) malformed("an object has a repeated key");
  return {document, "the certificate"};
}

void Field::fail(const std::string& demand) const {
  malformed("in '" + std::string(key_) + "', expected " + demand);
}

Field Field::operator[](const std::string& key) const {
  if (!has(key)) fail("an object with the key '" + key + "'");
  const auto member = value_->find(key);
  return {{value_, &*member}, member.key()};
}

bool Field::has(const std::string& key) const { return value_->contains(key); }
bool Field::is_null() const { return value_->is_null(); }
bool Field::is_list() const { return value_->is_array(); }
bool Field::is_text() const { return value_->is_string(); }
bool Field::is_object() const { return value_->is_object(); }

bool Field::truth() const {
  if (!value_->is_boolean()) fail("true or false");
  return value_->get<bool>();
}

std::vector<std::string> Field::keys() const {
  if (!value_->is_object()) fail("an object");
  std::vector<std::string> all;
  for (const auto& member : value_->items()) all.push_back(member.key());
  return all;
}

std::size_t Field::size() const {
  if (!is_list()) fail("a list");
  return value_->size();
}

Field Field::item(std::size_t index) const {
  if (index >= size()) fail("a longer list");
  spend(1);
  return {{value_, &(*value_)[index]}, key_};
}

std::vector<Field> Field::items(std::optional<std::size_t> count) const {
  if (count ? size() != *count : size() == 0)
    fail(count ? "a list of " + std::to_string(*count) : "a list that is not empty");
  std::vector<Field> all;
  for (std::size_t i = 0; i < size(); ++i) all.push_back(item(i));
  return all;
}

std::string Field::text() const {
  if (!is_text()) fail("a string");
  return value_->get<std::string>();
}

std::int64_t Field::integer(std::int64_t least, std::int64_t most) const {
  const bool fits = value_->is_number_unsigned() ? std::in_range<std::int64_t>(value_->get<std::uint64_t>())
                                                 : value_->is_number_integer();
  if (!fits || value_->get<std::int64_t>() < least || value_->get<std::int64_t>() > most)
    fail("an integer from " + std::to_string(least) + " to " + std::to_string(most));
  return value_->get<std::int64_t>();
}

Expr Field::constant(const Scope& scope) const {
  std::vector<Inequality> domain;
  Expr value = meaning(checker::parse(text()), scope, domain);
  if (!value.is_constant()) fail("a constant");
  if (!domain.empty()) undecided("that '" + text().substr(0, 80) + "' is defined");
  return value;
}

std::vector<Expr> Field::constants(const Scope& scope, std::optional<std::size_t> count) const {
  std::vector<Expr> values;
  for (const Field& entry : items(count)) values.push_back(entry.constant(scope));
  return values;
}

Bounds<std::int64_t> Field::counts() const {
  const std::vector<Field> pair = items(2);
  return {pair[0].integer(-largest_count, largest_count), pair[1].integer(-largest_count, largest_count)};
}

}  // namespace rotcert::checker
