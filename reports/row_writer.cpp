#include "rhcert/reports/row_writer.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "rhcert/ball/decimal.hpp"
#include "rhcert/reports/formats.hpp"

namespace rhcert {

namespace {

using Fields = std::vector<std::string>;

const char* status_of(const ValueRow& row) { return row.is_certified() ? "certified" : "failed"; }

std::string text_row(const TableLayout& layout, const Fields& inputs, const ValueRow& row) {
  std::string text;
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    text += fmt::format("{}{} = {}", k == 0 ? "" : ", ", layout.inputs[k], inputs[k]);
  }
  if (!row.is_certified()) return fmt::format("{}: failed: {}\n", text, row.reason);
  text += ": certified, method " + row.method;
  if (row.inverse_bound) text += ", inverse bound " + to_decimal(*row.inverse_bound);
  for (std::size_t k = 0; k < row.values.size(); ++k) {
    text += fmt::format("\n  {:2} = {}{}", layout.values[k],
                        to_text(row.values[k].enclosure, layout.digits),
                        row.values[k].absolute ? " (absolute: it cannot be told from zero)" : "");
  }
  return text + "\n";
}

std::string json_row(const TableLayout& layout, const Fields& inputs, const ValueRow& row) {
  Json object;
  for (std::size_t k = 0; k < inputs.size(); ++k) object[layout.inputs[k]] = inputs[k];
  object["status"] = status_of(row);
  if (!row.method.empty()) object["method"] = row.method;
  for (std::size_t k = 0; k < row.values.size(); ++k) {
    Json& value = object[layout.values[k]] = to_json(row.values[k].enclosure, layout.digits);
    if (row.values[k].absolute) value["accuracy"] = "absolute";
  }
  if (row.inverse_bound) object["inverse_bound"] = to_decimal(*row.inverse_bound);
  if (!row.is_certified()) object["reason"] = row.reason;
  return json_text(object, -1);
}

std::string csv_header(const TableLayout& layout) {
  Fields fields = layout.inputs;
  fields.insert(fields.end(), {"status", "method"});
  for (const std::string& name : layout.values) {
    fields.insert(fields.end(), {name + "_re", name + "_im", name + "_rad"});
  }
  fields.insert(fields.end(), {"accuracy", "inverse_bound", "reason", "format"});
  return csv_line(fields);
}

std::string csv_row(const TableLayout& layout, Fields fields, const ValueRow& row) {
  fields.insert(fields.end(), {status_of(row), row.method});
  std::string accuracy = row.is_certified() ? "relative" : "";
  for (const CertifiedValue& value : row.values) {
    const auto [re, im, rad] = to_decimal(value.enclosure, layout.digits);
    fields.insert(fields.end(), {re, im, rad});
    if (value.absolute) accuracy = "absolute";
  }
  fields.resize(fields.size() + 3 * (layout.values.size() - row.values.size()));
  fields.insert(fields.end(), {accuracy, row.inverse_bound ? to_decimal(*row.inverse_bound) : "",
                               row.reason, std::to_string(kOutputFormat)});
  return csv_line(fields);
}

}  // namespace

RowWriter::RowWriter(TableLayout layout, Output& output)
    : layout_(std::move(layout)), output_(output) {
  if (layout_.format == Format::json)
    output_.write(fmt::format("{{\"format\":{},\"results\":[\n", kOutputFormat));
  if (layout_.format == Format::csv) output_.write(csv_header(layout_));
}

void RowWriter::add(std::size_t index, const Fields& inputs, const ValueRow& row) {
  waiting_[index] = layout_.format == Format::json
                        ? (index == 0 ? "" : ",\n") + json_row(layout_, inputs, row)
                    : layout_.format == Format::csv ? csv_row(layout_, inputs, row)
                                                    : text_row(layout_, inputs, row);
  for (; !waiting_.empty() && waiting_.begin()->first == written_; ++written_) {
    output_.write(waiting_.extract(waiting_.begin()).mapped());
  }
}

void RowWriter::finish() {
  if (layout_.format == Format::json) output_.write("\n]}\n");
  output_.commit();
}

}  // namespace rhcert
