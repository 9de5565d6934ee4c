#include <cstdint>

#include "io/csv_number.hpp"
#include "io/text_file.hpp"
#include "rotcert/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace rotcert::core;
  const std::string text(data, data + size);
  try {
    const Csv csv = read_csv(decode_text(text, ""), "value", "");
    for (const CsvRow& row : csv.rows) {
      for (const std::string& field : row.fields) csv_field(plain_number(csv, field).formula);
    }
  } catch (const rotcert::InputError&) {
    return 0;
  }
  return 0;
}
