#include <algorithm>
#include <nlohmann/json.hpp>
#include <span>

#include "report.hpp"

namespace copocert::command {
namespace {

using Json = nlohmann::ordered_json;

Json encode(const std::optional<Rational>& x) { return x ? Json(x->to_string()) : Json(); }

Json encode(const Vector& vector) {
    Json list = Json::array();
    for (const Rational& x : vector) list.push_back(x.to_string());
    return list;
}

Json encode(const RationalMatrix& matrix) {
    Json rows = Json::array();
    for (auto row = matrix.begin(); row != matrix.end(); row += matrix.cols())
        rows.push_back(encode(Vector(row, row + matrix.cols())));
    return rows;
}

/// A list of cuts or factors, as text. There may be millions, and a tree of them would take ten
/// times the memory and time.
class LongList {
public:
    void add(const Cut& cut) {
        text_ += R"({"indices":)";
        add_indices(cut.indices);
        text_ += R"("matrix":[)";
        for (int i = 0; i < cut.matrix.rows(); ++i)
            add_numbers({cut.matrix.row(i), cut.matrix.row(i) + cut.matrix.cols()});
        close("],");
        text_.append(R"("violation":")").append(cut.violation.to_string()).append("\"},");
    }

    void add(const Factor& factor) {
        text_.append(R"({"weight":")").append(factor.weight.to_string()).append(R"(","indices":)");
        add_indices(factor.indices);
        text_ += R"("vector":)";
        add_numbers(factor.vector);
        close("},");
    }

    std::string finish() && {
        close("]");
        return std::move(text_);
    }

private:
    void close(const char* end) {
        if (text_.ends_with(',')) text_.pop_back();
        text_ += end;
    }

    void add_indices(const std::vector<int>& indices) {
        text_ += '[';
        for (const int index : indices) text_.append(std::to_string(index + 1)).append(",");
        close("],");
    }

    void add_numbers(std::span<const Rational> numbers) {
        text_ += '[';
        for (const Rational& x : numbers) text_.append("\"").append(x.to_string()).append("\",");
        close("],");
    }

    std::string text_ = "[";
};

/// Puts the list in place of the 0 that keeps its key's place. Inside a string, the key's quotes
/// would be escaped.
template <class Item>
void fill_in(std::string& line, const std::string& key, const std::vector<Item>& items) {
    if (items.empty()) return;
    LongList list;
    for (const Item& item : items) list.add(item);
    const std::string place = '"' + key + "\":0";
    line.replace(line.find(place) + place.size() - 1, 1, std::move(list).finish());
}

Json encode(const Round& round) { return {{"bound", round.bound}, {"cuts", round.cuts}}; }

template <class Item>
Json encode_all(const std::vector<Item>& items) {
    Json list = Json::array();
    for (const Item& item : items) list.push_back(encode(item));
    return list;
}

void add_evidence(Json& object, const Job& job, const Result& result) {
    if (!result.witness.empty()) object["witness"] = encode(result.witness);
    if (!result.cuts.empty()) object["cuts"] = 0;  // See fill_in.
    if (!result.factors.empty()) {
        object["factors"] = 0;
    } else if (result.verdict == Verdict::completely_positive && job.matrix) {
        // An empty sum says that X = 0. A proof that rests on a theorem has no factors at all.
        const bool zero = std::ranges::all_of(job.matrix->lower(), &Rational::is_zero);
        object["factors"] = zero ? Json::array() : Json();
    }
    if (result.shift) object["shift"] = encode(result.shift);
    if (result.repaired) object["repaired"] = encode(*result.repaired);
}

void add_bounds(Json& object, Action action, const Result& result) {
    const bool optimises = action == Action::bound || action == Action::sdp;
    if (optimises || result.lower || result.upper) {
        object["lower"] = encode(result.lower);
        object["upper"] = encode(result.upper);
    }
    if (optimises) object["point"] = result.point.empty() ? Json() : encode(result.point);
    if (!result.names.empty()) object["names"] = result.names;
    if (action == Action::bound) {
        object["relaxation"] = encode(result.relaxation);
        object["rounds"] = encode_all(result.rounds);
        object["nodes"] = result.nodes;
    }
}

Json object_for(const std::string& file) {
    return file.empty() ? Json::object() : Json{{"file", file}};
}

/// File names need not be UTF-8, and JSON must be.
std::string line_of(const Json& object) {
    return object.dump(-1, ' ', true, Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::string to_json(const Request& request, const Job& job, const Result& result,
                    const std::string& certificate) {
    Json object = object_for(request.batch ? job.file : "");
    object["verdict"] = to_string(result.verdict);
    if (result.verdict == Verdict::unknown) {
        object["reason"] = result.reason;
        object["cause"] = to_string(result.cause);
    }
    add_evidence(object, job, result);
    add_bounds(object, request.action, result);
    if (!job.reading.summary.empty()) object["read"] = job.reading.summary;
    if (!result.notes.empty()) object["notes"] = result.notes;
    if (result.certificate) {
        object["statement"] = result.certificate->statement();
        if (!certificate.empty()) object["certificate"] = certificate;
    }
    std::string line = line_of(object);
    fill_in(line, "cuts", result.cuts);
    fill_in(line, "factors", result.factors);
    return line;
}

std::string subject_to_json(const Job& job, const std::string& subject) {
    Json object{{"subject", subject}, {"read", job.reading.summary}};
    if (!job.reading.notes.empty()) object["notes"] = job.reading.notes;
    return line_of(object);
}

std::string file_of_json(const std::string& line) {
    const Json object = Json::parse(line, nullptr, false);
    const auto file = object.find("file");
    return file != object.end() && file->is_string() ? file->get<std::string>() : "";
}

std::string error_to_json(const std::string& message, const std::string& file) {
    Json object = object_for(file);
    object["error"] = message;
    return line_of(object);
}

std::string skipped_to_json(const std::string& line, const std::string& certificate,
                            const std::string& file) {
    Json object = Json::parse(line);
    object["file"] = file;
    object["certificate"] = certificate;
    object["skipped"] = true;
    return line_of(object);
}

}  // namespace copocert::command
