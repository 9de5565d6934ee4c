#include "io/toml_reader.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "io/limits.hpp"
#include "io/markdown_fence.hpp"
#include "io/prepare_toml.hpp"
#include "io/text.hpp"
#include "io/text_file.hpp"

namespace rotcert::core {
namespace {

Table table_of(const toml::node& node, const Place& place, bool fold_case);

Entry entry_of(const toml::node& node, const std::string& key, const std::string& file) {
  Entry entry{{file, node.source().begin.line, key}, ""};
  if (const auto* text = node.as_string()) {
    entry.text = text->get();
  } else if (const auto* whole = node.as_integer()) {
    entry.text = std::to_string(whole->get());
  } else if (const auto* list = node.as_array()) {
    entry.items.emplace();
    for (const toml::node& item : *list) {
      const Place place{file, item.source().begin.line, key};
      entry.items->push_back(item.is_table() ? Entry{place, "", table_of(item, place, true).entries, true}
                                             : entry_of(item, key, file));
    }
  } else if (node.is_table()) {
    // Its keys are letters, whose case matters.
    return {entry.place, "", table_of(node, entry.place, false).entries, true};
  } else {
    entry.place.fail("expected a finite number, a formula in quotes, or a list");
  }
  return entry;
}

Table table_of(const toml::node& node, const Place& place, bool fold_case) {
  const toml::table* source = node.as_table();
  if (source == nullptr)
    place.fail(fmt::format("expected a table, which starts with the line [{}]", place.key));
  if (source->size() > limits::parameters)
    place.fail(fmt::format("a table may have at most {} keys", limits::parameters));
  Table table{place, {}};
  for (const auto& [key, value] : *source) {
    Entry entry = entry_of(value, fold_case ? lower_case(key.str()) : std::string(key.str()), place.file);
    if (fold_case && table.find(entry.place.key) != nullptr) entry.place.fail("the key is given twice");
    table.entries.push_back(std::move(entry));
  }
  std::ranges::stable_sort(table.entries, {}, [](const Entry& entry) { return entry.place.line; });
  return table;
}

toml::table parse(const std::string& text, const std::string& file) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    const std::string_view cause = error.description();
    const bool in_value = cause.find("key-value") != std::string_view::npos ||
                          cause.find("parsing value") != std::string_view::npos ||
                          cause.find("integer") != std::string_view::npos ||
                          cause.find("floating") != std::string_view::npos ||
                          cause.find("boolean") != std::string_view::npos;
    Place{file, error.source().begin.line, ""}.fail(
        fmt::format("not valid TOML: {}{}", cause,
                    in_value ? " (write key = value, with a formula or a word in straight quotes)" : ""));
  }
}

// A fence may stand in a string of a valid file, so it is looked for only after an error.
toml::table parse_pasted(const std::string& text, const std::string& file, std::vector<std::string>& notes) {
  try {
    return parse(prepare_toml(text, file, notes), file);
  } catch (const InputError&) {
    const auto block = fenced_block(text);
    if (!block) throw;
    notes.clear();
    if (block->has_text_outside) notes.emplace_back("Only the text inside the file's Markdown fence is read.");
    return parse(prepare_toml(block->text, file, notes), file);
  }
}

}  // namespace

SystemText read_toml(std::string bytes, const std::string& file) {
  if (bytes.size() > limits::file_bytes) {
    Place{file, 0, ""}.fail(
        fmt::format("the text is larger than the limit of {} MiB", limits::file_bytes >> 20U));
  }
  SystemText system;
  const toml::table top = parse_pasted(decode_damaged_text(std::move(bytes), file), file, system.notes);
  const std::vector<std::string> known{"name", "parameters", "base", "fibre"};
  std::vector<std::string> seen;
  for (const auto& [typed, node] : top) {
    const Place place{file, typed.source().begin.line, lower_case(typed.str())};
    if (std::ranges::count(seen, place.key) != 0) place.fail("the key is given twice");
    seen.push_back(place.key);
    if (place.key == "name") {
      if (!node.is_string()) place.fail("expected text in quotes");
      system.name = node.as_string()->get();
    } else if (place.key == "parameters") {
      system.parameters = table_of(node, place, false);
    } else if (place.key == "base") {
      system.base = table_of(node, place, true);
    } else if (place.key == "fibre") {
      system.fibre = table_of(node, place, true);
    } else {
      Place{file, place.line, ""}.fail(
          fmt::format("unknown key {}{}", in_quotes(typed.str()), suggestion(typed.str(), known)));
    }
  }
  if (std::ranges::count(seen, "fibre") == 0) Place{file, 0, ""}.fail("the [fibre] table is missing");
  return system;
}

}  // namespace rotcert::core
