#include "rhcert/reports/certificate_writer.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "rhcert/problem/painleve2/contours.hpp"
#include "rhcert/validators/stored/verify.hpp"

namespace rhcert {

namespace {

Json exactly(const Ball& number) {
  return Json::array({binary_text(number), binary_text(number.imag())});
}
std::string exactly(double number) { return binary_text(Ball(number)); }

Json proof_of(const PainleveRun& run) {
  Json proof{{"x", to_string(run.x)}, {"rows", run.rows}};
  if (const auto* start = std::get_if<RhStart>(&run.start)) {
    proof["contour"] = name_of(start->contour);
    proof["candidate"] = to_json(start->candidate);
  } else {
    proof["airy_bits"] = std::get<AiryStart>(run.start).bits;
  }
  Json& steps = proof["steps"] = Json::array();
  for (const OdeStep& step : run.steps) {
    Json& stored = steps.emplace_back();
    if (step.parent) stored["parent"] = *step.parent;
    stored["offset"] = exactly(Ball(step.offset));
    stored["radius"] = exactly(step.radius);
    stored["bits"] = step.bits;
    stored["rows"] = step.rows;
  }
  return proof;
}

}  // namespace

Json object_of(const Settings& settings) {
  Json object = Json::object();
  for (const auto& [name, value] : settings) object[name] = value;
  return object;
}

CertificateWriter::CertificateWriter(const std::filesystem::path& path, std::string_view subject,
                                     const Settings& problem)
    : output_(path) {
  const std::string head = fmt::format(
      "{{\"format\":{},\"certificate\":\"{}\",\"generator\":\"rhcert {}\",\n\"problem\":{}",
      kCertificateFormat, subject, version(), json_text(object_of(problem), -1));
  bytes_ = head.size();
  output_.write(head);
}

void CertificateWriter::add(Lines& lines, std::size_t key, const Json& item) {
  std::string line = json_text(item, -1);
  const std::scoped_lock lock(mutex_);
  bytes_ += line.size() + 2;
  if (bytes_ < kMaxCertificateBytes) lines[key] = std::move(line);
}

void CertificateWriter::add_result(std::size_t index, const Json& result) {
  add(results_, index, result);
}

void CertificateWriter::add_result(std::size_t index, const TableLayout& layout,
                                   const std::vector<std::string>& inputs, const ValueRow& row) {
  Json result;
  for (std::size_t k = 0; k < inputs.size(); ++k) result[layout.inputs[k]] = inputs[k];
  result["status"] = row.is_certified() ? "certified" : "failed";
  for (std::size_t k = 0; k < row.values.size(); ++k) {
    result[layout.values[k]] = to_json(row.values[k].enclosure, layout.digits);
  }
  add_result(index, result);
}

void CertificateWriter::add_proof(std::size_t key, const Json& proof) { add(proofs_, key, proof); }

void CertificateWriter::add_runs(std::vector<PainleveRun> runs,
                                 const std::vector<std::size_t>& positions) {
  const auto renumber = [&](std::vector<std::size_t>& rows) {
    for (std::size_t& row : rows) row = positions[row];
  };
  for (std::size_t k = 0; k < runs.size(); ++k) {
    renumber(runs[k].rows);
    for (OdeStep& step : runs[k].steps) renumber(step.rows);
    add_proof(k, proof_of(runs[k]));
  }
}

void CertificateWriter::add_mkdv_proof(std::size_t index, const MkdvSolution& solution) {
  const MkdvPlan& plan = solution.plan;
  const Json stored{{"contour", name_of(plan.contour)},        {"mirrored", plan.mirrored},
                    {"unit", plan.unit.to_string()},           {"height", exactly(plan.height)},
                    {"grading", exactly(plan.grading)},        {"accuracy", plan.accuracy},
                    {"log2_negligible", plan.log2_negligible}, {"guard_bits", plan.guard_bits}};
  add_proof(
      index,
      {{"row", index}, {"plan", stored}, {"candidate", to_json(solution.certificate.candidate())}});
}

void CertificateWriter::add_mkdv_proof(std::size_t index, Bits initial_bits) {
  add_proof(index, {{"row", index}, {"initial_bits", initial_bits}});
}

void CertificateWriter::finish() {
  constexpr std::size_t kFrameBytes = 64;
  if (bytes_ + kFrameBytes > kMaxCertificateBytes) {
    throw InputError(
        fmt::format("the certificate would exceed the limit of {} MiB; split the rows "
                    "over several runs",
                    kMaxCertificateBytes >> 20));
  }
  for (const auto& [name, lines] : {std::pair{"results", &results_}, {"proofs", &proofs_}}) {
    output_.write(fmt::format(",\n\"{}\":[", name));
    for (const auto& [key, line] : *lines) {
      output_.write(key == lines->begin()->first ? "\n" : ",\n");
      output_.write(line);
    }
    output_.write("\n]");
  }
  output_.write("}\n");
  output_.commit();
}

Json to_json(const Candidate& candidate) {
  Json panels = Json::array();
  for (std::size_t k = 0; k < candidate.panels.size(); ++k) {
    Json entries = Json::array();
    for (const BallVector& series : candidate.densities[k]) {
      Json& coefficients = entries.emplace_back(Json::array());
      for (const Ball& coefficient : series) coefficients.push_back(exactly(coefficient));
    }
    const auto& [curve, first, last] = candidate.panels[k];
    panels.push_back({{"curve", curve},
                      {"first", exactly(first)},
                      {"last", exactly(last)},
                      {"coefficients", std::move(entries)}});
  }
  return {{"log2_tolerance", candidate.log2_tolerance}, {"panels", std::move(panels)}};
}

}  // namespace rhcert
