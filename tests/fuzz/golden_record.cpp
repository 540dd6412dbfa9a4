#include "tools/compare/golden_record.h"
#include "fuzz/target.h"

void daub::test::fuzz(const std::string& bytes) {
    const GoldenRecord record = read_golden_record(as_file(bytes));
    golden_record_json(record);
    for (const auto& [frame, origin] : record) origin_differences(origin, record.begin()->second);
}
